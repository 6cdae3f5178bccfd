/**
 * The 3D views. The cpu engine computes heights and exact slopes for each square, and regl draws
 * them.
 */
import { createBaker } from 'noiseloom'
import createREGL from 'regl'
import { clamp, formatLength, formatNumber } from '../model/numbers.ts'
import { extentOf } from '../model/world.ts'
import { Camera } from './camera.ts'
import { Landscape } from './landscape.ts'
import { type Eye, Quadtree } from './quadtree.ts'
import { type Frame, NO_WEBGL, type OpenView, steering } from './stage.ts'
import { createScene, type GpuPatch, uploadPatch } from './terrain-scene.ts'

/**
 * A square is split when the eye is within this many times its size. A clipped world has few
 * squares, so it can afford more detail.
 */
const reachOf = ({ isClipped }: Landscape): number => (isClipped ? 4 : 1.3)
/** How long to build patches before drawing a frame that shows them. */
const BUILDING_MS = { moving: 10, resting: 400 }

function describe(
  { content: { world }, isGlobe, exaggeration }: Landscape,
  eye: Eye,
  isWalking: boolean,
): string {
  const heights = exaggeration === 1 ? 'true heights' : `heights ×${formatNumber(exaggeration, 2)}`
  if (isGlobe) return `Radius 1, ${heights}. Drag to turn, scroll to zoom.`
  const metres = Math.max(...extentOf(world))
  const [east, south] = [0, 2].map((axis) => formatLength(eye.position[axis] * metres))
  return isWalking
    ? `${east} east, ${south} south, ${heights}. Arrows walk, dragging looks.`
    : `${extentOf(world).map(formatLength).join(' × ')}, ${heights}. Drag to orbit, Shift-drag to pan.`
}

export const openTerrain =
  (isGlobe: boolean): OpenView =>
  (canvas, report, wake) => {
    const gl = canvas.getContext('webgl', { alpha: false })
    if (!gl) throw new Error(NO_WEBGL)
    const renderer = gl.getParameter(
      gl.getExtension('WEBGL_debug_renderer_info')?.UNMASKED_RENDERER_WEBGL ?? gl.RENDERER,
    )
    const regl = createREGL({ gl })
    const scene = createScene(regl)
    const baker = createBaker()
    let camera = new Camera(isGlobe)
    /**
     * The terrain that is drawn, and the one that is being built. After an edit, the old stays
     * until the new covers the view.
     */
    let shown: Quadtree<GpuPatch> | undefined
    let coming: Quadtree<GpuPatch> | undefined
    let night = 0
    let isBuilding = false
    let isClosed = false
    let failure: { landscape: Landscape; error: unknown } | undefined
    // After a lost context, regl restores its shaders but not the contents of buffers and textures.
    regl.on('restore', () => {
      shown = coming = undefined
      wake()
    })

    async function build(tree: Quadtree<GpuPatch>, eye: Eye, budget: number): Promise<void> {
      isBuilding = true
      const deadline = performance.now() + budget
      try {
        for (const square of tree.choose(eye, reachOf(tree.landscape)).wanted) {
          const patch = await tree.landscape.patch(baker, square)
          if (isClosed || (tree !== shown && tree !== coming)) break
          tree.add(square, uploadPatch(regl, patch))
          if (performance.now() > deadline) break
          await new Promise((resume) => setTimeout(resume))
        }
      } catch (error) {
        failure = { landscape: tree.landscape, error }
      }
      isBuilding = false
      wake()
    }

    function draw({ content, viewOptions, time, elapsed, keys, isMoving }: Frame): boolean {
      if (gl?.isContextLost()) return false
      if (failure?.landscape.content === content) throw failure.error
      const isStale =
        shown?.landscape.content.identity !== content.identity || shown.landscape.time !== time
      if (isStale && (!coming || failure?.landscape === coming.landscape))
        coming = new Quadtree(new Landscape(content, isGlobe, time))
      camera.walk(viewOptions.isWalking)
      const [right, ahead] = steering(keys)
      camera.steer(right * elapsed, ahead * elapsed)
      const newest = (coming ?? shown) as Quadtree<GpuPatch>
      const { wanted, isCovered } = newest.choose(
        camera.eyeOver(newest.landscape),
        reachOf(newest.landscape),
      )
      if (coming && isCovered) {
        shown?.keepNewest(0)
        shown = coming
        coming = undefined
      }
      if (wanted.length > 0 && !isBuilding)
        build(
          newest,
          camera.eyeOver(newest.landscape),
          BUILDING_MS[isMoving ? 'moving' : 'resting'],
        )
      const { landscape } = shown ?? newest
      const eye = camera.eyeOver(landscape)
      night = clamp(night + (viewOptions.isNight ? elapsed : -elapsed), 0, 1)
      const patches =
        shown?.choose(eye, reachOf(landscape) / (canvas.width < canvas.clientWidth ? 2 : 1))
          .shown ?? []
      scene(landscape, eye, patches, night, canvas.clientWidth / canvas.clientHeight)
      report({
        text: `${describe(landscape, eye, viewOptions.isWalking)}${wanted.length > 0 ? ' Adding detail…' : ''}`,
      })
      return night !== Number(viewOptions.isNight) || (isStale && !isBuilding)
    }

    return {
      renderer,
      draw,
      drag: (dx, dy, isShifted) => camera.drag(dx, dy, isShifted),
      zoom: (factor) => camera.zoom(factor),
      reset() {
        camera = new Camera(isGlobe)
      },
      dispose() {
        isClosed = true
        baker.dispose()
        regl.destroy()
        gl.getExtension('WEBGL_lose_context')?.loseContext()
      },
    }
  }

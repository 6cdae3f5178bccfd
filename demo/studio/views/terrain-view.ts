/** The 3D views. The SIMD engine computes heights and exact slopes for each square, and regl draws them. */
import { createBaker } from 'noiseloom'
import createREGL from 'regl'
import { clamp, lengthText, short } from '../model/numbers.ts'
import { extentOf } from '../model/world.ts'
import { Camera } from './camera.ts'
import { Ground } from './landscape.ts'
import { type Eye, Quadtree } from './quadtree.ts'
import { type Frame, NO_WEBGL, type OpenView, steering } from './stage.ts'
import { createScene, type Piece, pieceOf } from './terrain-scene.ts'

/** A square is cut in four within so many of its sizes. A clipped world has few, so each can be finer. */
const reachOf = ({ isClipped }: Ground): number => (isClipped ? 4 : 1.3)
/** Between the frames that show new detail. */
const BUILDING_MS = { moving: 10, resting: 400 }

function describe(
  { live: { world }, isGlobe, exaggeration }: Ground,
  eye: Eye,
  isWalking: boolean,
): string {
  const heights = exaggeration === 1 ? 'true heights' : `heights ×${short(exaggeration, 2)}`
  if (isGlobe) return `Radius 1, ${heights}. Drag to turn, scroll to zoom.`
  const metres = Math.max(...extentOf(world))
  const [east, south] = [0, 2].map((axis) => lengthText(eye.position[axis] * metres))
  return isWalking
    ? `${east} east, ${south} south, ${heights}. Arrows walk, dragging looks.`
    : `${extentOf(world).map(lengthText).join(' × ')}, ${heights}. Drag to orbit, Shift-drag to pan.`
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
    const [scene, baker] = [createScene(regl), createBaker()]
    let camera = new Camera(isGlobe)
    /** After an edit, the old land stays until the new one covers the view. */
    let [shown, coming]: (Quadtree<Piece> | undefined)[] = []
    let [night, isBuilding, isClosed] = [0, false, false]
    let failure: { ground: Ground; error: unknown } | undefined
    // regl brings back its shaders, but not what buffers and textures held.
    regl.on('restore', () => {
      shown = coming = undefined
      wake()
    })

    async function build(tree: Quadtree<Piece>, eye: Eye, budget: number): Promise<void> {
      isBuilding = true
      const deadline = performance.now() + budget
      try {
        for (const square of tree.choose(eye, reachOf(tree.ground)).wanted) {
          const patch = await tree.ground.patch(baker, square)
          if (isClosed || (tree !== shown && tree !== coming)) break
          tree.add(square, pieceOf(regl, patch))
          if (performance.now() > deadline) break
          await new Promise((resume) => setTimeout(resume))
        }
      } catch (error) {
        failure = { ground: tree.ground, error }
      }
      isBuilding = false
      wake()
    }

    function draw({ live, look, time, elapsed, keys, isMoving }: Frame): boolean {
      if (gl?.isContextLost()) return false
      if (failure?.ground.live === live) throw failure.error
      const isStale = shown?.ground.live.identity !== live.identity || shown.ground.time !== time
      if (isStale && (!coming || failure?.ground === coming.ground))
        coming = new Quadtree(new Ground(live, isGlobe, time))
      camera.walk(look.isWalking)
      const [right, ahead] = steering(keys)
      camera.steer(right * elapsed, ahead * elapsed)
      const newest = (coming ?? shown) as Quadtree<Piece>
      const { wanted, isCovered } = newest.choose(
        camera.eyeOver(newest.ground),
        reachOf(newest.ground),
      )
      if (coming && isCovered) {
        shown?.keepNewest(0)
        ;[shown, coming] = [coming, undefined]
      }
      if (wanted.length > 0 && !isBuilding)
        build(newest, camera.eyeOver(newest.ground), BUILDING_MS[isMoving ? 'moving' : 'resting'])
      const { ground } = shown ?? newest
      const eye = camera.eyeOver(ground)
      night = clamp(night + (look.isNight ? elapsed : -elapsed), 0, 1)
      const pieces =
        shown?.choose(eye, reachOf(ground) / (canvas.width < canvas.clientWidth ? 2 : 1)).shown ??
        []
      scene(ground, eye, pieces, night, canvas.clientWidth / canvas.clientHeight)
      report({
        text: `${describe(ground, eye, look.isWalking)}${wanted.length > 0 ? ' Adding detail…' : ''}`,
      })
      return night !== Number(look.isNight) || (isStale && !isBuilding)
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

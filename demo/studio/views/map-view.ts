/** The 2D view. The library draws the values into a texture, and a second pass colours them. */
import { type Bounds, sampler } from 'noiseloom'
import { createRenderer, type RenderTarget } from 'noiseloom/gl'
import { clamp, formatLength, formatNumber } from '../model/numbers.ts'
import { type Survey, seamOf, survey } from '../model/survey.ts'
import type { BoundField } from '../model/view-content.ts'
import { sidesOf } from '../model/world.ts'
import { colorUniforms, rangeOfPaint } from './colors.ts'
import { createColorPass } from './map-shader.ts'
import { type Frame, NO_WEBGL, type OpenView, steering } from './stage.ts'

const SURVEY_MS = 250
const MODES = ['grey', 'tinted', 'shaded']
/** The first view is this much larger than the bounds, so that their corners can be grabbed. */
const MARGIN = 1.2

export const openMap: OpenView = (canvas, report) => {
  const attributes = { antialias: false, depth: false, alpha: false }
  const gl = (canvas.getContext('webgl2', attributes) ??
    canvas.getContext('webgl', attributes)) as WebGLRenderingContext | null
  if (!gl) throw new Error(NO_WEBGL)
  const renderer = createRenderer(gl)
  const colorPass = createColorPass(gl)
  /** The middle and the height of the view, in the graph's units, and the height at zoom 0. */
  let camera: { x: number; y: number; height: number; first: number } | undefined
  const targets: RenderTarget[] = []
  let last: Frame | undefined
  /**
   * The latest surveys, of the world's bounds and of the view. They are redone only now and then
   * while things move.
   */
  let surveyed:
    | { home: Survey; view: Survey; height: number; at: number; of: Frame['content'] }
    | undefined

  function targetAt(index: number): RenderTarget {
    const { width, height } = canvas
    if (targets[index]?.width === width && targets[index].height === height) return targets[index]
    targets[index]?.dispose()
    try {
      targets[index] = renderer.createTarget({ width, height, float: true })
    } catch {
      // Some phones cannot render to a float texture.
      targets[index] = renderer.createTarget({ width, height })
    }
    return targets[index]
  }

  function describe({ content, viewOptions, time }: Frame, view: Survey, zoom: number): string {
    if (!viewOptions.isTiled) return `zoom ${zoom.toFixed(1)}`
    const seam = seamOf(content.land, time, content.world.bounds) / (view.high - view.low || 1)
    return seam < 1e-4
      ? 'It tiles: opposite edges match.'
      : `It does not tile: edges differ by ${formatNumber(100 * seam, 2)}% of its span. Add a tileable node whose period is the bounds' size, ${sidesOf(
          content.world.bounds,
        )
          .map((side) => formatNumber(side))
          .join(' by ')}.`
  }

  function draw(frame: Frame): boolean {
    const { content, viewOptions, time, elapsed, isMoving } = frame
    const { land, paint, world } = content
    const home = world.bounds
    const [homeWidth, homeHeight] = sidesOf(home)
    const aspect = canvas.clientWidth / canvas.clientHeight
    const first = MARGIN * Math.max(homeHeight, homeWidth / aspect)
    camera ??= { x: (home[0] + home[2]) / 2, y: (home[1] + home[3]) / 2, height: first, first }
    const [right, ahead] = steering(frame.keys)
    camera.x += right * elapsed * camera.height
    camera.y -= ahead * elapsed * camera.height
    const { x, y, height } = camera
    const bounds: Bounds = viewOptions.isTiled
      ? home
      : [x - (height * aspect) / 2, y - height / 2, x + (height * aspect) / 2, y + height / 2]
    if (!surveyed || !isMoving || performance.now() - surveyed.at > SURVEY_MS) {
      const view = survey(land, time, bounds)
      surveyed = {
        view,
        home: surveyed?.of === content ? surveyed.home : survey(land, time, home),
        height,
        at: performance.now(),
        of: content,
      }
      report({
        survey: view,
        text: describe(frame, view, Math.log2(camera.first / height)),
      })
    }
    last = frame
    report({ window: bounds })
    const isColor = land.field.kind === 'color'
    const { low, high } = surveyed.view
    const span = high > low ? high - low : 1
    const range =
      isColor || !Number.isFinite(low) ? ([0, 1] as const) : ([low, low + span] as const)
    const drawField = (
      { field, params }: BoundField,
      index: number,
      fieldRange: readonly [number, number],
    ): boolean =>
      renderer.draw(field, {
        params,
        time,
        bounds,
        range: fieldRange,
        target: targetAt(index),
        fade: true,
      })
    const isCurrent = [
      drawField(viewOptions.shading === 'grey' ? land : (content.surface ?? land), 0, range),
      !paint || drawField(paint, 1, rangeOfPaint(content, paint)),
    ].every(Boolean)
    const hasSea = surveyed.home.low < (world.seaLevel ?? -Infinity)
    const shore = hasSea ? (world.seaLevel as number) : surveyed.home.low
    // The sky palette is for clouds, which should not be shaded like hills.
    const shading =
      world.palette === 'sky' && viewOptions.shading === 'shaded' ? 'tinted' : viewOptions.shading
    // At a deep zoom, neighbouring pixels differ by little more than float32's rounding, so slopes
    // are taken over more pixels.
    const stride = clamp(Math.round((canvas.height * Math.abs(low) * 2 ** -19) / span) || 1, 1, 32)
    // Relief follows what is in view, so that shading shows at every zoom.
    const relief = (0.11 * canvas.height * height) / surveyed.height / stride
    colorPass([targets[0].texture, targets[paint ? 1 : 0].texture], {
      ...colorUniforms(content, paint),
      texel: [stride / canvas.width, stride / canvas.height],
      copies: viewOptions.isTiled ? [2 * aspect * Math.abs(homeHeight / homeWidth), 2] : [1, 1],
      heights: [
        range[0],
        span,
        Math.min(surveyed.home.low - shore, -1e-30),
        Math.max(surveyed.home.high - shore, 1e-30),
      ],
      shore: [shore],
      hasSea: [Number(hasSea)],
      relief: [viewOptions.isTiled ? relief * aspect : relief, relief],
      mode: [land.field.kind === 'scalar' ? MODES.indexOf(shading) : -1],
    })
    return !isCurrent
  }

  return {
    renderer: renderer.name,
    draw,
    drag(dx, dy) {
      if (camera)
        camera = { ...camera, x: camera.x - dx * camera.height, y: camera.y - dy * camera.height }
    },
    zoom(factor, x, y) {
      if (!camera) return
      const height = clamp(
        camera.height * factor,
        1e-12 * Math.max(1, Math.abs(camera.x), Math.abs(camera.y)),
        1e9,
      )
      camera = {
        ...camera,
        x: camera.x + x * (camera.height - height),
        y: camera.y + y * (camera.height - height),
        height,
      }
    },
    hover(across, down) {
      if (!camera || !last || last.viewOptions.isTiled) return
      const point = [camera.x + across * camera.height, camera.y + down * camera.height] as const
      const { land, world, isPreview } = last.content
      const value = [sampler(land.field, { params: land.params, time: last.time })(...point)].flat()
      const metres =
        value.length === 1 && !isPreview ? `: ${formatLength(value[0] * world.scale)}` : ''
      const decimals = clamp(Math.ceil(3 - Math.log10(camera.height)), 0, 15)
      report({
        text: `(${point.map((part) => part.toFixed(decimals)).join(', ')}) = ${value.map((part) => formatNumber(part, value.length > 1 ? 3 : 6)).join(', ')}${metres}`,
      })
    },
    reset() {
      camera = surveyed = undefined
    },
    dispose() {
      renderer.dispose()
      gl.getExtension('WEBGL_lose_context')?.loseContext()
    },
  }
}

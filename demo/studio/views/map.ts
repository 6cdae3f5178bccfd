/** The 2D view. The library draws the values into a texture, and a second pass colours them. */
import { type Bounds, sampler } from 'noiseloom'
import { createRenderer, type RenderTarget } from 'noiseloom/gl'
import { clamp, short } from '../model/numbers.ts'
import { shader } from './map-shader.ts'
import { type Frame, NO_WEBGL, type OpenView, steering } from './stage.ts'
import { homeOf, type Survey, seamOf, survey } from './survey.ts'

const SURVEY_MS = 250
const MODES = ['grey', 'tinted', 'shaded']

export const openMap: OpenView = (canvas, report) => {
  const attributes = { antialias: false, depth: false, alpha: false }
  const gl = (canvas.getContext('webgl2', attributes) ??
    canvas.getContext('webgl', attributes)) as WebGLRenderingContext | null
  if (!gl) throw new Error(NO_WEBGL)
  const renderer = createRenderer(gl)
  const paint = shader(gl)
  let camera: { x: number; y: number; height: number } | undefined
  let target: RenderTarget | undefined
  let last: Frame | undefined
  let seen:
    | { home: Survey; view: Survey; height: number; at: number; of: Frame['live'] }
    | undefined

  function targetFor({ width, height }: HTMLCanvasElement): RenderTarget {
    if (target?.width === width && target.height === height) return target
    target?.dispose()
    try {
      return renderer.createTarget({ width, height, float: true })
    } catch {
      // Some phones cannot draw floats.
      return renderer.createTarget({ width, height })
    }
  }

  function describe({ live, look, time }: Frame, view: Survey, zoom: number): string {
    if (!look.isTiled) return `zoom ${zoom.toFixed(1)}`
    const seam = seamOf(live, time) / (view.high - view.low || 1)
    return seam < 1e-4
      ? 'It tiles: opposite edges match.'
      : `It does not tile: edges differ by ${short(100 * seam, 2)}% of its span. Add a tileable node.`
  }

  function draw(frame: Frame): boolean {
    const { live, look, time, elapsed, isMoving } = frame
    const home = homeOf(live)
    const [homeWidth, homeHeight] = [home[2] - home[0], home[3] - home[1]]
    camera ??= {
      x: home[0] + homeWidth / 2,
      y: home[1] + homeHeight / 2,
      height: Math.abs(homeHeight),
    }
    const [right, ahead] = steering(frame.keys)
    camera.x += right * elapsed * camera.height
    camera.y -= ahead * elapsed * camera.height
    const { x, y, height } = camera
    const aspect = canvas.clientWidth / canvas.clientHeight
    const bounds: Bounds = look.isTiled
      ? home
      : [x - (height * aspect) / 2, y - height / 2, x + (height * aspect) / 2, y + height / 2]
    if (!seen || !isMoving || performance.now() - seen.at > SURVEY_MS) {
      const view = survey(live, time, bounds)
      seen = {
        view,
        home: seen?.of === live ? seen.home : survey(live, time, home),
        height,
        at: performance.now(),
        of: live,
      }
      report({
        survey: view,
        text: describe(frame, view, Math.log2(Math.abs(homeHeight) / height)),
      })
    }
    last = frame
    target = targetFor(canvas)
    const isColor = live.field.kind === 'color'
    const { low, high } = seen.view
    const span = high > low ? high - low : 1
    const range =
      isColor || !Number.isFinite(low) ? ([0, 1] as const) : ([low, low + span] as const)
    const isCurrent = renderer.draw(live.field, {
      params: live.params,
      time,
      bounds,
      range,
      target,
      fade: true,
    })
    // Deep in, neighbours differ by little more than float32 can tell, so slopes are taken over more pixels.
    const stride = clamp(Math.round((canvas.height * Math.abs(low) * 2 ** -19) / span) || 1, 1, 32)
    // Relief follows what is in view, so that shading shows at every zoom.
    const relief = (0.11 * canvas.height * height) / seen.height / stride
    paint(target.texture, {
      texel: [stride / canvas.width, stride / canvas.height],
      copies: look.isTiled ? [2 * aspect * Math.abs(homeHeight / homeWidth), 2] : [1, 1],
      levels: [range[0], span, Math.min(seen.home.low, -1e-30), Math.max(seen.home.high, 1e-30)],
      shore: [Math.max(seen.home.low, 0)],
      relief: [look.isTiled ? relief * aspect : relief, relief],
      mode: [live.field.kind === 'scalar' ? MODES.indexOf(look.shading) : -1],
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
        x: camera.x + x * (camera.height - height),
        y: camera.y + y * (camera.height - height),
        height,
      }
    },
    hover(across, down) {
      if (!camera || !last || last.look.isTiled) return
      const point = [camera.x + across * camera.height, camera.y + down * camera.height] as const
      const value = [
        sampler(last.live.field, { params: last.live.params, time: last.time })(...point),
      ].flat()
      const decimals = clamp(Math.ceil(3 - Math.log10(camera.height)), 0, 15)
      report({
        text: `(${point.map((part) => part.toFixed(decimals)).join(', ')}) = ${value.map((part) => short(part, value.length > 1 ? 3 : 6)).join(', ')}`,
      })
    },
    reset() {
      camera = seen = undefined
    },
    dispose() {
      renderer.dispose()
      gl.getExtension('WEBGL_lose_context')?.loseContext()
    },
  }
}

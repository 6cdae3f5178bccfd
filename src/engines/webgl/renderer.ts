import type createREGL from 'regl'
import type { VolumeOptions } from '../../bake/plan/options.ts'
import type { BakeCall, BakedArray } from '../../bake/run/arrays.ts'
import type { Field, FieldKind } from '../../graph/field.ts'
import { checkField, checkOptionNames } from '../../graph/validate.ts'
import { bakeCallOn } from '../gpu-bake.ts'
import {
  DRAW_OPTIONS,
  type Frame,
  type FrameOptions,
  planFrame,
  standingIn,
  type TargetOptions,
} from '../live/frame.ts'
import { gpuBakerOf } from './bake.ts'
import { ContextLost, type Device, rendererName } from './device.ts'
import { Host, type RendererHost } from './host.ts'
import { paint, pictureOf } from './painter.ts'
import { type Destination, destinationOf, type RenderTarget, TextureTarget } from './targets.ts'

export interface DrawOptions extends FrameOptions {
  /** Default: the canvas. */
  readonly target?: RenderTarget | createREGL.Framebuffer2D
}

export interface Renderer {
  /** The driver's own name for itself. */
  readonly name: string
  /**
   * Draws a field, and gives true. It gives false while the context is lost, or while a changed
   * graph compiles in the background and the one before it is drawn instead.
   */
  draw(field: Field<FieldKind>, options?: DrawOptions): boolean
  /** Compiles a field without holding up the page, where the browser allows. */
  prepare(field: Field<FieldKind>, options?: Pick<DrawOptions, 'fade'>): Promise<void>
  createTarget(options: TargetOptions): RenderTarget
  /** Computes a heightmap or a volume, without holding up the page. */
  bake: BakeCall<VolumeOptions, BakedArray>
  /** Frees everything that the renderer made. */
  dispose(): void
}

/** What was last asked of the canvas or of a target, and what it last showed. */
interface Screen {
  wanted: Frame
  destination: Destination
  shown?: Frame
  isWaiting?: boolean
}

/**
 * Draws on a canvas, a WebGL 1 or 2 context or a regl instance, and leaves its GL state as it was.
 * With none, it makes a context of its own, for baking.
 */
export function createRenderer(on?: RendererHost): Renderer {
  /** Those that we may redraw unasked: no one else draws on them. */
  const ours = new Map<unknown, Screen>()
  const theirs = new WeakMap<object, Screen>()
  const host = new Host(on, () => {
    for (const screen of ours.values()) {
      screen.shown = undefined
      show(screen)
    }
  })

  async function showWhenCompiled(device: Device, screen: Screen, shader: string): Promise<void> {
    screen.isWaiting = true
    await device.compile(shader).finally(() => {
      screen.isWaiting = false
    })
    if ([...ours.values()].includes(screen) && screen.shown !== screen.wanted) show(screen)
  }

  function show(screen: Screen): boolean {
    const { device } = host
    if (!device) return false
    const { wanted, shown, destination } = screen
    try {
      const { shader } = pictureOf(device, wanted)
      const standIn = device.program(shader).isCompiling ? shown : undefined
      // A failure comes to light when the caller next draws.
      if (standIn && !screen.isWaiting) showWhenCompiled(device, screen, shader).catch(() => {})
      const frame = standIn ? standingIn(standIn, wanted) : wanted
      const framebuffer = destination.framebuffer(device)
      device.use(() => paint(device, frame, framebuffer))
      screen.shown = frame
      return !standIn
    } catch (error) {
      if (error instanceof ContextLost) return false
      throw error
    }
  }

  return {
    name: rendererName(host.gl),
    draw(field, options = {}) {
      checkOptionNames('draw', options, DRAW_OPTIONS)
      const { target } = options
      const destination = destinationOf(host, target)
      const request = { wanted: planFrame(field, options, destination), destination }
      const screens = (target ? target instanceof TextureTarget : host.isCanvas) ? ours : theirs
      const screen = Object.assign(screens.get(target ?? host) ?? {}, request)
      const isDrawn = show(screen)
      screens.set(target ?? host, screen)
      return isDrawn
    },
    async prepare(given, options = {}) {
      checkOptionNames('prepare', options, DRAW_OPTIONS)
      const frame = {
        field: checkField('prepare', given),
        settings: { sampleSize: options.fade ? 0 : undefined },
      }
      await host.withDevice((device) => device.compile(pictureOf(device, frame).shader))
    },
    createTarget(options) {
      const target: TextureTarget = new TextureTarget(host, options, () => ours.delete(target))
      return target
    },
    bake: bakeCallOn(gpuBakerOf(host)),
    dispose() {
      ours.clear()
      host.dispose()
    },
  }
}

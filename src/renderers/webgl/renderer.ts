/** The WebGL back end of the live renderer, and its public interface. */
import type createREGL from 'regl'
import type { VolumeOptions } from '../../bake/plan/options.ts'
import type { BakeCall, BakedArray } from '../../bake/run/arrays.ts'
import { rendererName } from '../../engines/webgl/device.ts'
import type { Field, FieldKind } from '../../graph/field.ts'
import { bakeCallOn } from '../bake.ts'
import type { FrameOptions, TargetOptions } from '../frame.ts'
import { createLiveRenderer } from '../renderer.ts'
import { gpuBakerOf } from './bake.ts'
import { Host, type RendererHost } from './host.ts'
import { paint, pictureOf } from './painter.ts'
import { destinationOf, type RenderTarget, TextureTarget } from './targets.ts'

export interface DrawOptions extends FrameOptions {
  /** Default: the canvas. */
  readonly target?: RenderTarget | createREGL.Framebuffer2D
}

export interface Renderer {
  /** The name that the GPU's driver reports. */
  readonly name: string
  /**
   * Draws a field, and returns true. Returns false while the context is lost, or while a changed graph
   * compiles in the background and the previous graph is drawn instead.
   */
  draw(field: Field<FieldKind>, options?: DrawOptions): boolean
  /** Compiles a field without blocking the page, where the browser allows. */
  prepare(field: Field<FieldKind>, options?: Pick<DrawOptions, 'fade'>): Promise<void>
  createTarget(options: TargetOptions): RenderTarget
  /** Computes a heightmap or a volume, without blocking the page. */
  bake: BakeCall<VolumeOptions, BakedArray>
  /** Frees everything that the renderer made. */
  dispose(): void
}

/**
 * Draws on a canvas, a WebGL 1 or 2 context or a regl instance, and leaves its GL state as it was.
 * With none, it makes a context of its own, for baking and for targets.
 */
export function createRenderer(on?: RendererHost): Renderer {
  const host = new Host(on)
  const live = createLiveRenderer(host, {
    destinationOf: (target) => destinationOf(host, target),
    createTarget: (options, onDispose) => new TextureTarget(host, options, onDispose),
    isCompiled: (device, subject) => !device.program(pictureOf(device, subject).shader).isCompiling,
    compile: (device, subject) => device.compile(pictureOf(device, subject).shader),
    paint(device, frame, destination) {
      const framebuffer = destination.framebuffer(device)
      device.use(() => paint(device, frame, framebuffer))
    },
  })
  return {
    name: rendererName(host.gl),
    ...live,
    bake: bakeCallOn(gpuBakerOf(host)),
  }
}

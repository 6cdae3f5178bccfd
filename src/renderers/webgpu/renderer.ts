/** The WebGPU back end of the live renderer, and its public interface. */
import type { VolumeOptions } from '../../bake/plan/options.ts'
import type { BakeCall, BakedArray } from '../../bake/run/arrays.ts'
import { adapterName } from '../../engines/webgpu/device.ts'
import type { Field, FieldKind } from '../../graph/field.ts'
import { bakeCallOn } from '../bake.ts'
import type { FrameOptions, TargetOptions } from '../frame.ts'
import { createLiveRenderer } from '../renderer.ts'
import { bakeInto, type FillOptions, gpuBakerOf } from './bake.ts'
import { Host, type RendererHost } from './host.ts'
import { brushFor, paint } from './painter.ts'
import { destinationOf, type RenderTarget, TextureTarget } from './targets.ts'

export interface DrawOptions extends FrameOptions {
  /** Default: the canvas. */
  readonly target?: RenderTarget | GPUTexture
}

export interface Renderer {
  /** The name that the GPU's adapter reports. */
  readonly name: string
  /** The device in use. It is replaced after a loss. */
  readonly device: GPUDevice
  /**
   * Draws a field, and returns true. Returns false while the device is lost, or while a changed graph
   * compiles in the background and the previous graph is drawn instead.
   */
  draw(field: Field<FieldKind>, options?: DrawOptions): boolean
  /** Compiles a field for the canvas or a target, in the background. */
  prepare(field: Field<FieldKind>, options?: Pick<DrawOptions, 'fade' | 'target'>): Promise<void>
  createTarget(options: TargetOptions): RenderTarget
  /** Computes a heightmap or a volume, and reads it back. */
  bake: BakeCall<VolumeOptions, BakedArray>
  /**
   * Computes the same samples as `bake` into a storage buffer or a float texture. Work that you submit
   * after it resolves sees them.
   */
  fill(field: Field<FieldKind>, into: GPUBuffer | GPUTexture, options?: FillOptions): Promise<void>
  /** Frees everything that the renderer made. */
  dispose(): void
}

/** Draws on a canvas, or works on your `GPUDevice`. With neither, it asks for a device of its own. */
export async function createRenderer(on?: RendererHost): Promise<Renderer> {
  const host = await Host.open(on)
  const live = createLiveRenderer(host, {
    destinationOf: (target) => destinationOf(host, target),
    createTarget: (options, onDispose) => new TextureTarget(host, options, onDispose),
    isCompiled: (device, subject, { format }) => !!brushFor(device, subject, format).pipeline,
    compile(device, subject, target) {
      const { format } = target ? destinationOf(host, target) : host
      return brushFor(device, subject, format).compile()
    },
    paint,
  })
  return {
    name: adapterName(host.latest.gpu),
    get device() {
      return host.latest.gpu
    },
    ...live,
    bake: bakeCallOn(gpuBakerOf(host)),
    fill: (field, into, options) => bakeInto(host, field, into, options),
  }
}

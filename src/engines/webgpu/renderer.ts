/**
 * WebGPU, as a renderer and as an engine. Both compute a job block by block (`blocks`) on a `Device`.
 * This file does that on the user's device, and also paints live frames. For the `webgpu` engine,
 * `station` does it in a process of its own.
 */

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
import { bakeInto, type FillOptions, gpuBakerOf } from './bake.ts'
import { adapterName } from './device.ts'
import { isTexture } from './fill.ts'
import { Host, type RendererHost } from './host.ts'
import { brushFor, paint } from './painter.ts'
import { destinationOf, type RenderTarget, TextureTarget } from './targets.ts'

export interface DrawOptions extends FrameOptions {
  /** Default: the canvas. */
  readonly target?: RenderTarget | GPUTexture
}

export interface Renderer {
  /** The adapter's own name for itself. */
  readonly name: string
  /** It is a new one after a loss. */
  readonly device: GPUDevice
  /**
   * Draws a field, and gives true. It gives false while the device is lost, or while a changed
   * graph compiles in the background and the one before it is drawn instead.
   */
  draw(field: Field<FieldKind>, options?: DrawOptions): boolean
  /** Compiles a field for the canvas or a target, in the background. */
  prepare(field: Field<FieldKind>, options?: Pick<DrawOptions, 'fade' | 'target'>): Promise<void>
  createTarget(options: TargetOptions): RenderTarget
  /** Computes a heightmap or a volume, and reads it back. */
  bake: BakeCall<VolumeOptions, BakedArray>
  /** Computes the same numbers into a storage buffer or a float texture. Whatever you submit once it has resolved sees them. */
  fill(field: Field<FieldKind>, into: GPUBuffer | GPUTexture, options?: FillOptions): Promise<void>
  /** Frees everything that the renderer made. */
  dispose(): void
}

/** What was last asked of the canvas or of a target, and what it last showed. */
interface Screen {
  field: Field<FieldKind>
  options: DrawOptions
  shown?: Frame
}

/** Draws on a canvas, or works on your `GPUDevice`. With neither, it asks for a device of its own. */
export async function createRenderer(on?: RendererHost): Promise<Renderer> {
  const host = await Host.open(on)
  /** Those that we may redraw unasked: no one else draws on them. Any other gets a new graph at once. */
  const ours = new Map<unknown, Screen>()
  const targets = new Set<TextureTarget>()
  const waiting = new WeakSet<Screen>()

  function redraw(screen: Screen): void {
    try {
      if ([...ours.values()].includes(screen)) show(screen)
    } catch {
      // A failure comes to light when the caller next draws.
    }
  }
  host.onRestored = () => {
    for (const screen of ours.values()) redraw(Object.assign(screen, { shown: undefined }))
  }

  function show(screen: Screen): boolean {
    const { field, options, shown } = screen
    const destination = destinationOf(host, options.target)
    const { device } = host
    // A canvas that is hidden may have no pixels.
    if (!destination.width || !destination.height) return false
    const wanted = planFrame(field, options, destination)
    if (!device) return false
    const brush = brushFor(device, wanted, destination.format)
    if (brush.failure) throw brush.failure
    const standIn = brush.pipeline ? undefined : shown
    if (standIn && !waiting.has(screen)) {
      waiting.add(screen)
      const end = (): unknown => waiting.delete(screen)
      brush.compile().then(() => end() && redraw(screen), end)
    }
    const frame = standIn ? standingIn(standIn, wanted) : wanted
    paint(device, frame, destination.textureOn(device), !options.target)
    screen.shown = frame
    return !standIn
  }

  return {
    name: adapterName(host.latest.gpu),
    get device() {
      return host.latest.gpu
    },
    draw(field, options = {}) {
      checkOptionNames('draw', options, DRAW_OPTIONS)
      const key = options.target ?? host
      const request = {
        field,
        options: { ...options, params: options.params && { ...options.params } },
      }
      const screen = Object.assign(ours.get(key) ?? {}, request)
      const isDrawn = show(screen)
      if (!isTexture(key)) ours.set(key, screen)
      return isDrawn
    },
    async prepare(given, options = {}) {
      checkOptionNames('prepare', options, DRAW_OPTIONS)
      const settings = { sampleSize: options.fade ? 0 : undefined }
      const frame = { field: checkField('prepare', given), settings }
      const { format } = options.target ? destinationOf(host, options.target) : host
      await host.withDevice((device) => brushFor(device, frame, format).compile())
    },
    createTarget(options) {
      const target: TextureTarget = new TextureTarget(host, options, () => {
        ours.delete(target)
        targets.delete(target)
      })
      targets.add(target)
      return target
    },
    bake: bakeCallOn(gpuBakerOf(host)),
    fill: (field, into, options) => bakeInto(host, field, into, options),
    dispose() {
      for (const target of targets) target.dispose()
      ours.clear()
      host.dispose()
    },
  }
}

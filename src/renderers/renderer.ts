/**
 * The live renderer, which WebGL and WebGPU each complete with a `Backend`.
 *
 * For each destination it keeps a screen: what the caller last asked to see there, and what was last
 * drawn. While a changed graph compiles, the graph that was last drawn stands in for it, so the page
 * never waits for the driver. When the compile ends, or a lost device is replaced, the screen is
 * redrawn from the last request.
 */

import { checkOptionNames } from '../base/checks.ts'
import { DeviceLost } from '../engines/gpu-common/device-errors.ts'
import { checkField } from '../graph/check-arguments.ts'
import type { Field, FieldKind } from '../graph/field.ts'
import {
  type Frame,
  type FrameOptions,
  planFrame,
  type Subject,
  standingIn,
  type TargetOptions,
} from './frame.ts'
import type { DeviceHost } from './host.ts'
import type { Destination } from './target.ts'

const DRAW_OPTIONS = ['params', 'time', 'bounds', 'fade', 'range', 'target']

interface DrawOptions extends FrameOptions {
  readonly target?: object
}

interface Disposable {
  dispose(): void
}

export interface Backend<Device, Place extends Destination, Target extends Disposable> {
  /** Checks the option `target`, and returns its destination. An undefined target means the canvas. */
  destinationOf(target: unknown): Place
  createTarget(options: TargetOptions, onDispose: () => void): Target
  /** Whether `paint` can draw the subject without waiting for the driver to compile it. */
  isCompiled(device: Device, subject: Subject, destination: Place): boolean
  /** Compiles in the background, for the option `target`. It needs no canvas. */
  compile(device: Device, subject: Subject, target: unknown): Promise<void>
  paint(device: Device, frame: Frame, destination: Place): void
}

export interface LiveRenderer<Target> {
  draw(field: Field<FieldKind>, options?: DrawOptions): boolean
  prepare(field: Field<FieldKind>, options?: DrawOptions): Promise<void>
  createTarget(options: TargetOptions): Target
  dispose(): void
}

interface DrawRequest {
  readonly field: Field<FieldKind>
  readonly options: DrawOptions
}

interface Screen<Device> {
  request: DrawRequest
  shown?: { readonly device: Device; readonly frame: Frame; readonly isStandIn: boolean }
  isWaitingForCompile?: boolean
}

const copyIfArray = <T>(value: T): T => (Array.isArray(value) ? ([...value] as T) : value)

/** Copies the options, so that a redraw does not see the caller's later changes to them. */
const copyOf = (options: DrawOptions): DrawOptions => ({
  ...options,
  params: options.params && { ...options.params },
  bounds: copyIfArray(options.bounds),
  range: copyIfArray(options.range),
})

export function createLiveRenderer<Device, Place extends Destination, Target extends Disposable>(
  host: DeviceHost<Device>,
  backend: Backend<Device, Place, Target>,
): LiveRenderer<Target> {
  /**
   * The screens, keyed by target, or by the host for the canvas. The map is weak, so that a user's own
   * texture can be collected.
   */
  const screens = new WeakMap<object, Screen<Device>>()
  const redrawable = new Set<Screen<Device>>()
  const targets = new Set<Target>()

  /** Plans a request's frame. Returns undefined if the destination has no pixels, as with a hidden canvas. */
  function frameFor({ field, options }: DrawRequest, destination: Place): Frame | undefined {
    return destination.width && destination.height
      ? planFrame(field, options, destination)
      : undefined
  }

  /**
   * Draws the requested frame, or a stand-in while it compiles. Returns whether the requested frame
   * itself was drawn.
   */
  function show(screen: Screen<Device>, requested: Frame | undefined, destination: Place): boolean {
    const { device } = host
    if (!device || !requested) return false
    const previous = screen.shown?.device === device ? screen.shown.frame : undefined
    try {
      const isStandIn =
        !!previous &&
        destination.allowsStandIn &&
        !backend.isCompiled(device, requested, destination)
      if (isStandIn) redrawWhenCompiled(screen, device, requested)
      const frame = isStandIn ? standingIn(previous, requested) : requested
      backend.paint(device, frame, destination)
      screen.shown = { device, frame, isStandIn }
      return !isStandIn
    } catch (error) {
      if (error instanceof DeviceLost) return false
      throw error
    }
  }

  function redraw(screen: Screen<Device>): void {
    if (!redrawable.has(screen)) return
    try {
      const destination = backend.destinationOf(screen.request.options.target)
      show(screen, frameFor(screen.request, destination), destination)
    } catch {
      // There is no caller to tell. Their next draw meets the same error, and throws it.
    }
  }

  async function redrawWhenCompiled(
    screen: Screen<Device>,
    device: Device,
    subject: Subject,
  ): Promise<void> {
    if (screen.isWaitingForCompile) return
    screen.isWaitingForCompile = true
    // If the compile fails, the caller's next draw throws the error.
    await backend.compile(device, subject, screen.request.options.target).catch(() => {})
    screen.isWaitingForCompile = false
    if (screen.shown?.isStandIn) redraw(screen)
  }

  host.onRestored = () => redrawable.forEach(redraw)

  return {
    draw(field, options = {}) {
      checkOptionNames('draw', options, DRAW_OPTIONS)
      const destination = backend.destinationOf(options.target)
      // A request that is refused here does not replace the last good one.
      const requested = frameFor({ field, options }, destination)
      const request = { field, options: copyOf(options) }
      const key = options.target ?? host
      const screen = screens.get(key) ?? { request }
      screen.request = request
      const isDrawn = show(screen, requested, destination)
      screens.set(key, screen)
      if (destination.allowsRedraw) redrawable.add(screen)
      return isDrawn
    },
    async prepare(field, options = {}) {
      checkOptionNames('prepare', options, DRAW_OPTIONS)
      // The shader depends on whether there is a sample size, and not on its value.
      const settings = { sampleSize: options.fade ? 0 : undefined }
      const subject = { field: checkField('prepare', field), settings }
      await host.withDevice((device) => backend.compile(device, subject, options.target))
    },
    createTarget(options) {
      const target: Target = backend.createTarget(options, () => {
        const screen = screens.get(target)
        if (screen) redrawable.delete(screen)
        targets.delete(target)
      })
      targets.add(target)
      return target
    },
    dispose() {
      for (const target of targets) target.dispose()
      redrawable.clear()
      host.dispose()
    },
  }
}

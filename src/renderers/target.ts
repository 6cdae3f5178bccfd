/** The places that a renderer draws to. */

import { checkNumber, checkOptionNames } from '../base/checks.ts'
import { InputError } from '../base/errors.ts'
import type { TargetOptions } from './frame.ts'
import type { DeviceHost } from './host.ts'

/** A canvas, a target, or a texture or framebuffer of the user's. */
export interface Destination extends Required<TargetOptions> {
  /**
   * Whether the renderer may redraw it unasked, after a compile or a loss. That is safe only if no one
   * else draws on it.
   */
  readonly allowsRedraw: boolean
  /** Whether it may show its previous graph while a changed one compiles. Otherwise the draw waits for the driver. */
  readonly allowsStandIn: boolean
}

export const noCanvasError = (): InputError =>
  new InputError(
    'This renderer has no canvas. Give draw a target, or give createRenderer a canvas.',
  )

/** What `createTarget` returns. Its storage is allocated on first use, and again on each new device. */
export abstract class Target<Device, Storage extends { destroy(): unknown }>
  implements Destination
{
  readonly width: number
  readonly height: number
  readonly float: boolean
  readonly allowsRedraw = true
  readonly allowsStandIn = true
  readonly host: DeviceHost<Device>
  readonly #onDispose: () => void
  #allocated?: { readonly device: Device; readonly storage: Storage }
  #isDisposed = false

  constructor(host: DeviceHost<Device>, options: TargetOptions, onDispose: () => void) {
    checkOptionNames('createTarget', options, ['width', 'height', 'float'])
    const side = { min: 1, max: host.largestSide, whole: true }
    this.width = checkNumber('The width', options.width, side)
    this.height = checkNumber('The height', options.height ?? options.width, side)
    this.float = !!options.float
    this.host = host
    this.#onDispose = onDispose
  }

  protected abstract allocate(device: Device): Storage

  protected storageOn(device: Device): Storage {
    if (this.#isDisposed) throw new Error('The target was disposed. Create another.')
    if (!this.#allocated || this.#allocated.device !== device)
      this.#allocated = { device, storage: this.allocate(device) }
    return this.#allocated.storage
  }

  dispose(): void {
    this.#isDisposed = true
    this.#allocated?.storage.destroy()
    this.#onDispose()
  }
}

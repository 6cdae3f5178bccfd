/** Keeps a renderer supplied with a device. After a loss a new device takes over, and work is run again on it. */
import { DeviceLost } from '../engines/gpu-common/device-errors.ts'

/** How long to wait for a new device. A browser that takes longer has given up on the GPU. */
export const RESTORE_TIMEOUT_MS = 10_000
/** How many devices in a row may be lost before the renderer gives up. */
export const MOST_ATTEMPTS = 3

export abstract class DeviceHost<Device> {
  /** Called when a new device has replaced a lost one. */
  onRestored = (): void => {}
  protected isDisposed = false

  /** The most pixels that a side of a texture may have. Undefined if a lost device cannot tell. */
  abstract get largestSide(): number | undefined

  /** Returns the device, or undefined while it is lost. */
  protected abstract currentDevice(): Device | undefined

  /** Resolves once a lost device is replaced, and rejects after `RESTORE_TIMEOUT_MS`. */
  protected abstract waitForDevice(signal?: AbortSignal): Promise<void>

  /** Frees what was made on the device, and the device too unless it is the user's. */
  protected abstract release(): void

  /** The device, or undefined while it is lost. Throws after `dispose`. */
  get device(): Device | undefined {
    if (this.isDisposed) throw new Error('The renderer was disposed. Create another.')
    return this.currentDevice()
  }

  /** Runs `work`, and runs it again on the next device if this one is lost meanwhile. */
  async withDevice<T>(work: (device: Device) => Promise<T>, signal?: AbortSignal): Promise<T> {
    for (let attempt = 1; ; attempt++) {
      while (!this.device) await this.waitForDevice(signal)
      signal?.throwIfAborted()
      try {
        return await work(this.device)
      } catch (error) {
        if (!(error instanceof DeviceLost) || attempt === MOST_ATTEMPTS) throw error
      }
    }
  }

  dispose(): void {
    this.isDisposed = true
    this.release()
  }
}

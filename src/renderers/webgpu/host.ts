/** Keeps a renderer supplied with a device, and asks for another when one is lost. */
import { InputError } from '../../base/errors.ts'
import { Device, described, requestDevice } from '../../engines/webgpu/device.ts'
import { DeviceHost, MOST_ATTEMPTS, RESTORE_TIMEOUT_MS } from '../host.ts'

export type RendererHost = HTMLCanvasElement | OffscreenCanvas | GPUDevice

const isDevice = (source: unknown): source is GPUDevice =>
  typeof (source as GPUDevice)?.createComputePipeline === 'function'

/** The device that each canvas is configured for. Two renderers may share one canvas. */
const configured = new WeakMap<GPUCanvasContext, GPUDevice>()

const browserGpu = (): GPU | undefined => globalThis.navigator?.gpu

async function firstDevice(): Promise<GPUDevice> {
  const gpu = browserGpu()
  const device = gpu && (await requestDevice(gpu))
  if (device) return device
  throw new Error(
    gpu
      ? 'This browser has no WebGPU adapter. Use noiseloom/gl.'
      : 'There is no WebGPU here. In a page, use https or localhost, or noiseloom/gl. In Node, give createRenderer a GPUDevice.',
  )
}

async function nextDevice(): Promise<GPUDevice> {
  const gpu = browserGpu()
  const deadline = performance.now() + RESTORE_TIMEOUT_MS
  while (gpu && performance.now() < deadline) {
    const device = await requestDevice(gpu).catch(() => undefined)
    if (device) return device
    await new Promise((resolve) => setTimeout(resolve, 200))
  }
  throw new Error('The WebGPU device was lost, and no other was given. Create another renderer.')
}

export class Host extends DeviceHost<Device> {
  /** The canvas's context, if we were given a canvas. */
  readonly context?: GPUCanvasContext
  /** The canvas's format or, with no canvas, the format of a byte target. */
  readonly format: GPUTextureFormat = 'rgba8unorm'
  /** The most recent device, which may be lost. */
  latest: Device
  /** The user's own device, which is not ours to destroy. */
  private readonly userDevice?: GPUDevice
  private restoring?: Promise<void>
  /** How many devices in a row were lost soon after they were created. */
  private quickLosses = 0

  static async open(source: RendererHost | undefined): Promise<Host> {
    if (isDevice(source)) return new Host(source, undefined, source)
    if (source !== undefined && typeof source?.getContext !== 'function')
      throw new InputError(
        `createRenderer needs a canvas or a GPUDevice, not ${described(source)}.`,
      )
    // The canvas is claimed last, so that it is still free for WebGL if there is no device.
    const gpu = await firstDevice()
    const context = (source as OffscreenCanvas | undefined)?.getContext('webgpu')
    if (context !== null) return new Host(gpu, context)
    gpu.destroy()
    throw new Error('The canvas already has another kind of context. Use a new one.')
  }

  private constructor(gpu: GPUDevice, context?: GPUCanvasContext, userDevice?: GPUDevice) {
    super()
    this.context = context
    this.userDevice = userDevice
    if (context) this.format = (browserGpu() as GPU).getPreferredCanvasFormat()
    this.latest = this.adopt(gpu)
  }

  get largestSide(): number {
    return this.latest.gpu.limits.maxTextureDimension2D
  }

  /** Returns the device. If it is lost, requests another and returns undefined. */
  protected currentDevice(): Device | undefined {
    if (!this.latest.isLost) return this.latest
    this.waitForDevice().catch(() => {})
    return undefined
  }

  canvasTexture(context: GPUCanvasContext, { gpu }: Device): GPUTexture {
    if (configured.get(context) !== gpu)
      context.configure({ device: gpu, format: this.format, alphaMode: 'premultiplied' })
    configured.set(context, gpu)
    return context.getCurrentTexture()
  }

  protected release(): void {
    const { context } = this
    if (context && configured.get(context) === this.latest.gpu) context.unconfigure()
    this.latest.free()
    if (this.latest.gpu !== this.userDevice) this.latest.gpu.destroy()
  }

  private adopt(gpu: GPUDevice): Device {
    const device = new Device(gpu)
    const createdAt = performance.now()
    gpu.lost.then(() => {
      // A redraw may itself be what loses each new device, so automatic restoring has a limit.
      this.quickLosses =
        performance.now() - createdAt < RESTORE_TIMEOUT_MS ? this.quickLosses + 1 : 0
      // A user may have destroyed their own device on purpose, so that one is replaced only on demand.
      if (gpu !== this.userDevice && !this.isDisposed && this.quickLosses <= MOST_ATTEMPTS)
        this.waitForDevice().catch(() => {})
    })
    return device
  }

  protected waitForDevice(): Promise<void> {
    this.restoring ??= nextDevice()
      .then((gpu) => {
        if (this.isDisposed) return gpu.destroy()
        this.latest = this.adopt(gpu)
        this.onRestored()
      })
      .finally(() => {
        this.restoring = undefined
      })
    return this.restoring
  }
}

/**
 * Wraps a `GPUDevice` with its cached pipelines, textures and buffers. After a loss, a new `Device`
 * replaces it.
 *
 * In this folder, `program` writes a field as WGSL and binds it, `bake-shader` adds a compute entry
 * point, `blocks` dispatches it, and `readback` reads the samples.
 */

import { show } from '../../base/errors.ts'
import { RecentCache } from '../../base/recent-cache.ts'
import type { OwnTexture } from '../../languages/module.ts'
import { DeviceLost, imageRefused, LOSS_REPORT_DELAY_MS } from '../gpu-common/device-errors.ts'

/** The flags of the specification. Node has no globals for them. */
export const BUFFER = { mapRead: 1, copyFrom: 4, copyTo: 8, uniform: 64, storage: 128 }
export const TEXTURE = { copyFrom: 1, copyTo: 2, binding: 4, attachment: 16 }
export const STAGE = { fragment: 2, compute: 4 }

const CACHED_PIPELINES = 64
const CACHED_TEXTURES = 32
const ERROR_KINDS = ['validation', 'out-of-memory', 'internal'] as const

/** Describes a value for an error message. WebGPU's objects are easily mixed up, so it names their class. */
export function described(value: unknown): string {
  const tag = (value as { [Symbol.toStringTag]?: unknown } | undefined)?.[Symbol.toStringTag]
  return typeof tag === 'string' ? `a ${tag}` : show(value)
}

/** Returns undefined if there is no adapter. An adapter that has only the compatibility level will do. */
export async function requestDevice(gpu: GPU): Promise<GPUDevice | undefined> {
  const core = { powerPreference: 'high-performance' } as const
  const compatible = { ...core, featureLevel: 'compatibility' }
  const adapter = (await gpu.requestAdapter(core)) ?? (await gpu.requestAdapter(compatible))
  return adapter?.requestDevice({
    requiredLimits: { maxTextureDimension2D: adapter.limits.maxTextureDimension2D },
  })
}

/** Returns the name that the device's adapter reports. */
export function adapterName({ adapterInfo: info }: GPUDevice): string {
  const parts = [info?.vendor, info?.architecture, info?.device, info?.description]
  return [...new Set([...parts, info?.isFallbackAdapter && 'software'])].filter(Boolean).join(', ')
}

export class Device {
  readonly gpu: GPUDevice
  isLost = false
  private readonly pipelines = new RecentCache<string, unknown>(CACHED_PIPELINES)
  private readonly textures = new RecentCache<OwnTexture, GPUTexture>(CACHED_TEXTURES, (old) =>
    old.destroy(),
  )
  private readonly scratches = new Map<string, GPUBuffer>()
  /** Buffers for reading back that no read is using. */
  private readonly idle: GPUBuffer[] = []

  constructor(gpu: GPUDevice) {
    this.gpu = gpu
    gpu.lost.then(() => {
      this.isLost = true
    })
  }

  /** Returns the pipeline cached under `key`, which holds its shader's text, or calls `make` to create it. */
  pipeline<T>(key: string, make: () => T): T {
    return this.pipelines.get(key, make) as T
  }

  /**
   * Returns a buffer of at least `size` bytes, cached by name. Reuse is safe because the queue runs
   * work in order.
   */
  scratch(name: string, size: number, usage: number): GPUBuffer {
    const cached = this.scratches.get(name)
    if (cached && cached.size >= size) return cached
    cached?.destroy()
    const buffer = this.gpu.createBuffer({ size, usage })
    this.scratches.set(name, buffer)
    return buffer
  }

  /** Writes `data` to a scratch buffer, for the work that is submitted next. */
  upload(name: string, data: ArrayBuffer, usage: number, size = data.byteLength): GPUBufferBinding {
    const buffer = this.scratch(name, size, usage | BUFFER.copyTo)
    this.gpu.queue.writeBuffer(buffer, 0, data)
    return { buffer, size }
  }

  borrowReadable(size: number): GPUBuffer {
    const cached = this.idle.pop()
    if (cached && cached.size >= size) return cached
    cached?.destroy()
    return this.gpu.createBuffer({ size, usage: BUFFER.mapRead | BUFFER.copyTo })
  }

  giveBack(readable: GPUBuffer): void {
    readable.unmap()
    if (this.isLost) readable.destroy()
    else this.idle.push(readable)
  }

  texture(source: OwnTexture): GPUTexture {
    return this.textures.get(source, () => {
      const { width, height, isScalar } = source
      const largestSide = this.gpu.limits.maxTextureDimension2D
      if (Math.max(width, height) > largestSide) throw imageRefused(largestSide)
      const texture = this.gpu.createTexture({
        size: [width, height],
        format: isScalar ? 'r32float' : 'rgba32float',
        usage: TEXTURE.binding | TEXTURE.copyTo,
      })
      // Dawn cannot read shared memory, and one write goes through one buffer, whose size is limited.
      const { data } = source
      const rowLength = width * (isScalar ? 1 : 4)
      const rows = Math.ceil(2 ** 22 / rowLength)
      for (let y = 0; y < height; y += rows) {
        const part = data.slice(y * rowLength, (y + rows) * rowLength)
        const size = [width, part.length / rowLength]
        this.gpu.queue.writeTexture(
          { texture, origin: [0, y] },
          part,
          { bytesPerRow: 4 * rowLength },
          size,
        )
      }
      return texture
    })
  }

  submit(encode: (encoder: GPUCommandEncoder) => void): void {
    const encoder = this.gpu.createCommandEncoder()
    encode(encoder)
    this.gpu.queue.submit([encoder.finish()])
  }

  /** Runs `work`, and rejects if any call in it was invalid. WebGPU itself would skip such a call and carry on. */
  checked(work: () => void): Promise<void> {
    for (const kind of ERROR_KINDS) this.gpu.pushErrorScope(kind)
    let errors: Promise<(GPUError | null)[]>
    try {
      work()
    } finally {
      errors = Promise.all(ERROR_KINDS.map(() => this.gpu.popErrorScope().catch(() => null)))
    }
    return this.settled(
      errors.then((found) => {
        const error = found.findLast(Boolean)
        if (error) throw new Error(`This device refused the work. ${error.message}`)
      }),
    )
  }

  /** Awaits a promise, but rejects with `DeviceLost` if the device was lost meanwhile. */
  async settled<T>(promise: Promise<T>): Promise<T> {
    try {
      const value = await promise
      if (!this.isLost) return value
    } catch (error) {
      // A loss may be reported just after the errors that it causes.
      await Promise.race([
        this.gpu.lost,
        new Promise((resolve) => setTimeout(resolve, LOSS_REPORT_DELAY_MS)),
      ])
      if (!this.isLost) throw error
    }
    throw new DeviceLost('WebGPU device')
  }

  /** Frees what we made, and leaves the device to its owner. */
  free(): void {
    this.isLost = true
    this.textures.trim(0)
    for (const buffer of [...this.scratches.values(), ...this.idle]) buffer.destroy()
  }
}

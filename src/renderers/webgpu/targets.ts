/** The places that the WebGPU renderer draws to. */
import { InputError } from '../../base/errors.ts'
import { type Device, described, TEXTURE } from '../../engines/webgpu/device.ts'
import type { TargetOptions } from '../frame.ts'
import { type Destination, noCanvasError, Target } from '../target.ts'
import { isTexture } from './fill.ts'
import type { Host } from './host.ts'

/** An `rgba8unorm` or `rgba32float` texture to draw into. */
export interface RenderTarget extends Required<TargetOptions> {
  /** It is a new one after a lost device, and `null` meanwhile. */
  readonly texture: GPUTexture | null
  dispose(): void
}

export interface GpuDestination extends Destination {
  readonly format: GPUTextureFormat
  /** A canvas takes its colours premultiplied by alpha. */
  readonly isPremultiplied?: boolean
  textureOn(device: Device): GPUTexture
}

export class TextureTarget
  extends Target<Device, GPUTexture>
  implements RenderTarget, GpuDestination
{
  readonly format: GPUTextureFormat = this.float ? 'rgba32float' : 'rgba8unorm'

  get texture(): GPUTexture | null {
    const { device } = this.host
    return device ? this.storageOn(device) : null
  }

  textureOn(device: Device): GPUTexture {
    return this.storageOn(device)
  }

  protected allocate({ gpu }: Device): GPUTexture {
    return gpu.createTexture({
      size: [this.width, this.height],
      format: this.format,
      usage: TEXTURE.attachment | TEXTURE.binding | TEXTURE.copyFrom | TEXTURE.copyTo,
    })
  }
}

const homes = new WeakMap<object, Device>()

/** WebGPU does not say whose a buffer or a texture is, so each is taken to belong to the device on which we first met it. */
export function checkHome(theirs: GPUBuffer | GPUTexture, device: Device): void {
  if (!homes.has(theirs)) homes.set(theirs, device)
  const home = homes.get(theirs) as Device
  if (home.gpu !== device.gpu && home.isLost)
    throw new Error(
      'That buffer or texture was lost with its device. Make another on renderer.device.',
    )
}

function theirTexture(texture: GPUTexture): GpuDestination {
  const { width, height, format, usage, sampleCount, dimension } = texture
  const lack =
    (!(usage & TEXTURE.attachment) && 'with the usage RENDER_ATTACHMENT, which this one lacks') ||
    (sampleCount > 1 && `of one sample a pixel, not ${sampleCount}`) ||
    (dimension !== '2d' && `of the dimension 2d, not ${dimension}`) ||
    (/int|depth|stencil/.test(format) && `in a float or unorm format, not ${format}`)
  if (lack) throw new InputError(`target must be a texture ${lack}.`)
  return {
    width,
    height,
    format,
    float: format.endsWith('float'),
    // The user may draw into it once and never again.
    allowsRedraw: false,
    allowsStandIn: false,
    textureOn(device) {
      checkHome(texture, device)
      return texture
    },
  }
}

export function destinationOf(host: Host, target: unknown): GpuDestination {
  if (target instanceof TextureTarget && target.host === host) return target
  if (isTexture(target)) return theirTexture(target)
  const { context, format } = host
  if (target !== undefined)
    throw new InputError(
      `target must be a GPUTexture, or come from this renderer, not ${described(target)}.`,
    )
  if (!context) throw noCanvasError()
  const { width, height } = context.canvas
  const most = host.largestSide
  if (Math.max(width, height) > most)
    throw new InputError(
      `The canvas is ${width}×${height}, and this device draws up to ${most} a side. Shrink it.`,
    )
  return {
    width,
    height,
    format,
    float: false,
    isPremultiplied: true,
    allowsRedraw: true,
    allowsStandIn: true,
    textureOn: (device) => host.canvasTexture(context, device),
  }
}

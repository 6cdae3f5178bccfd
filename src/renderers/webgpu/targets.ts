/** The places that the WebGPU renderer draws to. */
import { InputError } from '../../base/errors.ts'
import { type Device, described, TEXTURE } from '../../engines/webgpu/device.ts'
import type { TargetOptions } from '../frame.ts'
import { type Destination, noCanvasError, Target } from '../target.ts'
import { isTexture } from './fill.ts'
import type { Host } from './host.ts'

/** An `rgba8unorm` or `rgba32float` texture to draw into. */
export interface RenderTarget extends Required<TargetOptions> {
  /** The target's texture. It is `null` while the device is lost, and a new texture afterwards. */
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

/**
 * Throws if a user's buffer or texture belongs to a lost device. WebGPU does not expose an object's
 * device, so this assumes the one with which it was first used.
 */
export function checkHome(resource: GPUBuffer | GPUTexture, device: Device): void {
  if (!homes.has(resource)) homes.set(resource, device)
  const home = homes.get(resource) as Device
  if (home.gpu !== device.gpu && home.isLost)
    throw new Error(
      'That buffer or texture was lost with its device. Make another on renderer.device.',
    )
}

function userTextureDestination(texture: GPUTexture): GpuDestination {
  const { width, height, format, usage, sampleCount, dimension } = texture
  const unmetRequirement =
    (!(usage & TEXTURE.attachment) && 'with the usage RENDER_ATTACHMENT, which this one lacks') ||
    (sampleCount > 1 && `of one sample a pixel, not ${sampleCount}`) ||
    (dimension !== '2d' && `of the dimension 2d, not ${dimension}`) ||
    (/int|depth|stencil/.test(format) && `in a float or unorm format, not ${format}`)
  if (unmetRequirement) throw new InputError(`target must be a texture ${unmetRequirement}.`)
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
  if (isTexture(target)) return userTextureDestination(target)
  const { context, format } = host
  if (target !== undefined)
    throw new InputError(
      `target must be a GPUTexture, or come from this renderer, not ${described(target)}.`,
    )
  if (!context) throw noCanvasError()
  const { width, height } = context.canvas
  const largestSide = host.largestSide
  if (Math.max(width, height) > largestSide)
    throw new InputError(
      `The canvas is ${width}×${height}, and this device draws up to ${largestSide} a side. Shrink it.`,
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

/** The places that a renderer draws to. */
import { InputError } from '../../compiler/errors.ts'
import { checkNumber, checkOptionNames } from '../../graph/validate.ts'
import type { TargetOptions } from '../live/frame.ts'
import { type Device, described, TEXTURE } from './device.ts'
import { isTexture } from './fill.ts'
import type { Host } from './host.ts'

/** An `rgba8unorm` or `rgba32float` texture to draw into. */
export interface RenderTarget extends Required<TargetOptions> {
  /** It is a new one after a lost device, and `null` meanwhile. */
  readonly texture: GPUTexture | null
  dispose(): void
}

export interface Destination extends Required<TargetOptions> {
  readonly format: GPUTextureFormat
  textureOn(device: Device): GPUTexture
}

export const formatOf = (float?: boolean): GPUTextureFormat =>
  float ? 'rgba32float' : 'rgba8unorm'

export class TextureTarget implements RenderTarget, Destination {
  readonly width: number
  readonly height: number
  readonly float: boolean
  readonly format: GPUTextureFormat
  readonly host: Host
  private readonly onDispose: () => void
  private made?: { readonly device: Device; readonly texture: GPUTexture }
  private isDisposed = false

  constructor(host: Host, options: TargetOptions, onDispose: () => void) {
    checkOptionNames('createTarget', options, ['width', 'height', 'float'])
    const side = { min: 1, max: host.latest.gpu.limits.maxTextureDimension2D, whole: true }
    this.width = checkNumber('The width', options.width, side)
    this.height = checkNumber('The height', options.height ?? options.width, side)
    this.float = !!options.float
    this.format = formatOf(this.float)
    this.host = host
    this.onDispose = onDispose
  }

  get texture(): GPUTexture | null {
    const { device } = this.host
    return device ? this.textureOn(device) : null
  }

  textureOn(device: Device): GPUTexture {
    if (this.isDisposed) throw new Error('The target was disposed. Create another.')
    if (this.made?.device !== device) {
      const texture = device.gpu.createTexture({
        size: [this.width, this.height],
        format: this.format,
        usage: TEXTURE.attachment | TEXTURE.binding | TEXTURE.copyFrom | TEXTURE.copyTo,
      })
      this.made = { device, texture }
    }
    return this.made.texture
  }

  dispose(): void {
    this.isDisposed = true
    this.made?.texture.destroy()
    this.onDispose()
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

function theirTexture(texture: GPUTexture): Destination {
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
    textureOn(device) {
      checkHome(texture, device)
      return texture
    },
  }
}

export function destinationOf(host: Host, target: unknown): Destination {
  if (target instanceof TextureTarget && target.host === host) return target
  if (isTexture(target)) return theirTexture(target)
  const { context, format } = host
  if (target !== undefined)
    throw new InputError(
      `target must be a GPUTexture, or come from this renderer, not ${described(target)}.`,
    )
  if (!context) throw new InputError('This renderer has no canvas. Give draw a target.')
  const { width, height } = context.canvas
  const most = host.latest.gpu.limits.maxTextureDimension2D
  if (Math.max(width, height) > most)
    throw new InputError(
      `The canvas is ${width}×${height}, and this device draws up to ${most} a side. Shrink it.`,
    )
  return {
    width,
    height,
    format,
    float: false,
    textureOn: (device) => host.canvasTexture(context, device),
  }
}

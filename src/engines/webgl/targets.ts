/** The places that a renderer draws to. */

import type createREGL from 'regl'
import { InputError, show } from '../../compiler/errors.ts'
import { checkNumber, checkOptionNames } from '../../graph/validate.ts'
import type { TargetOptions } from '../live/frame.ts'
import type { Device } from './device.ts'
import type { Host } from './host.ts'
import { forgetState } from './regl.ts'
import { createSurface, floatLayers, type Surface } from './surface.ts'

/** An RGBA texture to draw into. */
export interface RenderTarget extends Required<TargetOptions> {
  /** It is a new one after a lost context, and `null` meanwhile. */
  readonly texture: WebGLTexture | null
  dispose(): void
}

export interface Destination {
  readonly width: number
  readonly height: number
  /** Whether values are kept as they are. */
  readonly float: boolean
  /** Call it outside `device.use`, since it may work through the user's regl. */
  framebuffer(device: Device): WebGLFramebuffer | null
}

export class TextureTarget implements RenderTarget, Destination {
  readonly width: number
  readonly height: number
  readonly float: boolean
  readonly host: Host
  readonly #onDispose: () => void
  #made?: { readonly device: Device; readonly surface: Surface }
  #isDisposed = false

  constructor(host: Host, options: TargetOptions, onDispose: () => void) {
    checkOptionNames('createTarget', options, ['width', 'height', 'float'])
    const { gl, device } = host
    const side = { min: 1, max: gl.getParameter(gl.MAX_TEXTURE_SIZE) ?? undefined, whole: true }
    this.width = checkNumber('The width', options.width, side)
    this.height = checkNumber('The height', options.height ?? options.width, side)
    this.float = !!options.float
    this.host = host
    this.#onDispose = onDispose
    if (this.float && device && !floatLayers(device)) {
      throw new Error('This device cannot draw floats. Use bytes, or bake.')
    }
  }

  get texture(): WebGLTexture | null {
    const { device } = this.host
    return device ? this.#surfaceOn(device).textures[0] : null
  }

  framebuffer(device: Device): WebGLFramebuffer {
    return this.#surfaceOn(device).framebuffer
  }

  dispose(): void {
    this.#isDisposed = true
    this.#made?.surface.destroy()
    this.#onDispose()
  }

  #surfaceOn(device: Device): Surface {
    if (this.#isDisposed) throw new Error('The target was disposed. Create another.')
    if (this.#made?.device !== device) {
      const surface = device.use(() => createSurface(device, this.width, this.height, this.float))
      this.#made = { device, surface }
    }
    return this.#made.surface
  }
}

type ReglFramebuffer = createREGL.Framebuffer2D & {
  width: number
  height: number
  color: { type: string }[]
}

export function destinationOf(host: Host, target: unknown): Destination {
  const { gl, regl } = host
  if (target === undefined) {
    return {
      width: gl.drawingBufferWidth || gl.canvas.width || 1,
      height: gl.drawingBufferHeight || gl.canvas.height || 1,
      float: false,
      framebuffer: () => null,
    }
  }
  if (target instanceof TextureTarget && target.host === host) return target
  if (!regl || typeof target !== 'function' || !('use' in target)) {
    throw new InputError(
      `target must come from this renderer or its regl instance, not ${show(target)}.`,
    )
  }
  const theirs = target as unknown as ReglFramebuffer
  return {
    width: theirs.width,
    height: theirs.height,
    float: /float/.test(theirs.color[0].type),
    framebuffer() {
      // The one public way to the GL object is to have regl bind it.
      const before = gl.getParameter(gl.FRAMEBUFFER_BINDING)
      regl.clear({ color: [0, 0, 0, 0], framebuffer: theirs })
      const found = gl.getParameter(gl.FRAMEBUFFER_BINDING)
      if (found !== before) forgetState(regl)
      return found
    },
  }
}

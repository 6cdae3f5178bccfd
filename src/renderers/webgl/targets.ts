/** The places that the WebGL renderer draws to. */

import type createREGL from 'regl'
import { InputError, show } from '../../base/errors.ts'
import type { Device } from '../../engines/webgl/device.ts'
import {
  createTextureFramebuffer,
  floatAttachments,
  type TextureFramebuffer,
} from '../../engines/webgl/framebuffers.ts'
import { forgetState } from '../../engines/webgl/regl.ts'
import type { TargetOptions } from '../frame.ts'
import { type Destination, noCanvasError, Target } from '../target.ts'
import type { Host } from './host.ts'

/** An RGBA texture to draw into. */
export interface RenderTarget extends Required<TargetOptions> {
  /** The target's texture. It is `null` while the context is lost, and a new texture afterwards. */
  readonly texture: WebGLTexture | null
  dispose(): void
}

export interface GlDestination extends Destination {
  /**
   * Returns the framebuffer, or null for the canvas. Call it outside `device.use`, since it may use
   * the user's regl.
   */
  framebuffer(device: Device): WebGLFramebuffer | null
}

export class TextureTarget
  extends Target<Device, TextureFramebuffer>
  implements RenderTarget, GlDestination
{
  constructor(host: Host, options: TargetOptions, onDispose: () => void) {
    super(host, options, onDispose)
    const { device } = host
    if (this.float && device && !floatAttachments(device))
      throw new Error('This device cannot draw floats. Use bytes, or bake.')
  }

  get texture(): WebGLTexture | null {
    const { device } = this.host
    return device ? this.storageOn(device).textures[0] : null
  }

  framebuffer(device: Device): WebGLFramebuffer {
    return this.storageOn(device).framebuffer
  }

  protected allocate(device: Device): TextureFramebuffer {
    return device.use(() => createTextureFramebuffer(device, this.width, this.height, this.float))
  }
}

type ReglFramebuffer = createREGL.Framebuffer2D & {
  width: number
  height: number
  color: { type: string }[]
}

export function destinationOf(host: Host, target: unknown): GlDestination {
  const { gl, regl } = host
  if (target === undefined) {
    if (host.isPrivate) throw noCanvasError()
    return {
      width: gl.drawingBufferWidth || gl.canvas.width || 1,
      height: gl.drawingBufferHeight || gl.canvas.height || 1,
      float: false,
      allowsRedraw: host.isCanvas,
      allowsStandIn: true,
      framebuffer: () => null,
    }
  }
  if (target instanceof TextureTarget && target.host === host) return target
  if (!regl || typeof target !== 'function' || !('use' in target)) {
    throw new InputError(
      `target must come from this renderer or its regl instance, not ${show(target)}.`,
    )
  }
  const reglFramebuffer = target as unknown as ReglFramebuffer
  return {
    width: reglFramebuffer.width,
    height: reglFramebuffer.height,
    float: /float/.test(reglFramebuffer.color[0].type),
    allowsRedraw: false,
    allowsStandIn: true,
    framebuffer() {
      // The one public way to the GL object is to have regl bind it.
      const before = gl.getParameter(gl.FRAMEBUFFER_BINDING)
      regl.clear({ color: [0, 0, 0, 0], framebuffer: reglFramebuffer })
      const found = gl.getParameter(gl.FRAMEBUFFER_BINDING)
      if (found !== before) forgetState(regl)
      return found
    },
  }
}

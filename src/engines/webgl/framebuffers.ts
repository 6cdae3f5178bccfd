/** Creates framebuffers with their textures, and tests whether a device can draw floats. */
import { type Device, perDevice } from './device.ts'

export interface TextureFramebuffer {
  readonly framebuffer: WebGLFramebuffer
  readonly textures: readonly WebGLTexture[]
  destroy(): void
}

/**
 * Creates a framebuffer with `attachmentCount` RGBA textures, and leaves it bound. Call it inside
 * `device.use`.
 */
export function createTextureFramebuffer(
  device: Device,
  width: number,
  height: number,
  float: boolean,
  attachmentCount = 1,
): TextureFramebuffer {
  const { gl } = device
  const framebuffer = gl.createFramebuffer()
  gl.bindFramebuffer(gl.FRAMEBUFFER, framebuffer)
  const attachments = Array.from(
    { length: attachmentCount },
    (_, index) => gl.COLOR_ATTACHMENT0 + index,
  )
  const textures = attachments.map((attachment) => {
    const texture = gl.createTexture()
    device.specify(texture, width, height, float)
    gl.framebufferTexture2D(gl.FRAMEBUFFER, attachment, gl.TEXTURE_2D, texture, 0)
    return texture
  })
  if (attachmentCount > 1) gl.drawBuffers(attachments)
  const destroy = device.own(() => {
    gl.deleteFramebuffer(framebuffer)
    for (const texture of textures) gl.deleteTexture(texture)
  })
  return { framebuffer, textures, destroy }
}

const scratches = new WeakMap<
  Device,
  { target: TextureFramebuffer; size: number[]; attachmentCount: number }
>()

/**
 * Returns a framebuffer of at least this size, to draw into and read at once. New memory is slow to
 * touch, so a device keeps one from bake to bake. Call it inside `device.use`.
 */
export function scratchFramebuffer(
  device: Device,
  size: number[],
  float: boolean,
  attachmentCount: number,
): TextureFramebuffer {
  const cached = scratches.get(device)
  if (
    cached?.attachmentCount === attachmentCount &&
    size.every((side, axis) => side <= cached.size[axis])
  ) {
    return cached.target
  }
  cached?.target.destroy()
  const target = createTextureFramebuffer(device, size[0], size[1], float, attachmentCount)
  scratches.set(device, { target, size, attachmentCount })
  return target
}

/**
 * Returns how many float textures a device can draw into at once: 4, 1 or 0. Apple's older GPUs allow
 * only two. It draws to find out, since some devices offer the extension and then refuse, clamp or
 * round.
 */
export const floatAttachments = perDevice((device) =>
  device.use(() => (device.isWebGL2 && tryFloats(device, 4) ? 4 : +tryFloats(device, 1))),
)

function tryFloats(device: Device, attachmentCount: number): boolean {
  const { gl } = device
  const testValue = -1234.5625
  const pixel = new Float32Array(4)
  const target = createTextureFramebuffer(device, 1, 1, true, attachmentCount)
  if (gl.checkFramebufferStatus(gl.FRAMEBUFFER) === gl.FRAMEBUFFER_COMPLETE) {
    const colour = `vec4(${testValue})`
    const source = device.isWebGL2
      ? `#version 300 es\nout highp vec4 color[${attachmentCount}];\nvoid main() { color[0] = ${colour}; }`
      : `precision highp float;\nvoid main() { gl_FragColor = ${colour}; }`
    device.draw(source, target.framebuffer, { x: 0, y: 0, width: 1, height: 1 }, {})
    device.resetPacking()
    gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.FLOAT, pixel)
  }
  target.destroy()
  // Clear the error flags of a refusal, which the context's owner would mistake for their own.
  if (pixel[0] !== testValue) for (let flags = 0; flags < 4; flags++) gl.getError()
  return pixel[0] === testValue
}

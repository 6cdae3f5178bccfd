/** Textures to draw into. */
import { type Device, perDevice } from './device.ts'

export interface Surface {
  readonly framebuffer: WebGLFramebuffer
  readonly textures: readonly WebGLTexture[]
  destroy(): void
}

/** A framebuffer of `layers` RGBA textures. It is left bound. Call it inside `device.use`. */
export function createSurface(
  device: Device,
  width: number,
  height: number,
  float: boolean,
  layers = 1,
): Surface {
  const { gl } = device
  const framebuffer = gl.createFramebuffer()
  gl.bindFramebuffer(gl.FRAMEBUFFER, framebuffer)
  const attachments = Array.from({ length: layers }, (_, layer) => gl.COLOR_ATTACHMENT0 + layer)
  const textures = attachments.map((attachment) => {
    const texture = gl.createTexture()
    device.specify(texture, width, height, float)
    gl.framebufferTexture2D(gl.FRAMEBUFFER, attachment, gl.TEXTURE_2D, texture, 0)
    return texture
  })
  if (layers > 1) gl.drawBuffers(attachments)
  const destroy = device.own(() => {
    gl.deleteFramebuffer(framebuffer)
    for (const texture of textures) gl.deleteTexture(texture)
  })
  return { framebuffer, textures, destroy }
}

const scratches = new WeakMap<Device, { surface: Surface; size: number[]; layers: number }>()

/**
 * A surface of at least this size, for drawing and reading in one go. Fresh memory is slow to
 * touch, so a device keeps one from bake to bake. Call it inside `device.use`.
 */
export function scratchSurface(
  device: Device,
  size: number[],
  float: boolean,
  layers: number,
): Surface {
  const kept = scratches.get(device)
  if (kept?.layers === layers && size.every((side, axis) => side <= kept.size[axis])) {
    return kept.surface
  }
  kept?.surface.destroy()
  const surface = createSurface(device, size[0], size[1], float, layers)
  scratches.set(device, { surface, size, layers })
  return surface
}

/**
 * How many float textures it can draw into at once: 4, 1 or 0. Apple's older GPUs hold only two.
 * It is tried, since some devices offer the extension and then refuse, clamp or round.
 */
export const floatLayers = perDevice((device) =>
  device.use(() => (device.isWebGL2 && tryFloats(device, 4) ? 4 : +tryFloats(device, 1))),
)

function tryFloats(device: Device, layers: number): boolean {
  const { gl } = device
  const wanted = -1234.5625
  const pixel = new Float32Array(4)
  const surface = createSurface(device, 1, 1, true, layers)
  if (gl.checkFramebufferStatus(gl.FRAMEBUFFER) === gl.FRAMEBUFFER_COMPLETE) {
    const colour = `vec4(${wanted})`
    const source = device.isWebGL2
      ? `#version 300 es\nout highp vec4 color[${layers}];\nvoid main() { color[0] = ${colour}; }`
      : `precision highp float;\nvoid main() { gl_FragColor = ${colour}; }`
    device.draw(source, surface.framebuffer, { x: 0, y: 0, width: 1, height: 1 }, {})
    device.resetPacking()
    gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.FLOAT, pixel)
  }
  surface.destroy()
  // A refusal leaves an error flag, which the context's owner would take for theirs.
  if (pixel[0] !== wanted) for (let flags = 0; flags < 4; flags++) gl.getError()
  return pixel[0] === wanted
}

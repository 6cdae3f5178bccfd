import { perlin } from 'noiseloom'
import * as gl from 'noiseloom/gl'
import * as webgpu from 'noiseloom/webgpu'
import { faultOf } from './options.js'

const field = perlin()
const CALLS = {
  bake: (renderer, options) => renderer.bake(field, { ...options, width: 4 }),
  createTarget: (renderer, options) => renderer.createTarget({ ...options, width: 4 }),
  draw: (renderer, options) => renderer.draw(field, options),
  fill(renderer, options) {
    const buffer = renderer.device.createBuffer({ size: 64, usage: GPUBufferUsage.STORAGE })
    return renderer.fill(field, buffer, { ...options, width: 4 })
  },
  prepare: (renderer, options) => renderer.prepare(field, options),
}

/** `name` is such as `renderer.draw`, or `webgpu renderer.draw`. */
export async function fault(name) {
  const { createRenderer } = name.startsWith('webgpu') ? webgpu : gl
  const renderer = await createRenderer(document.createElement('canvas'))
  const call = CALLS[name.split('.')[1]]
  return faultOf(name, (options) => call(renderer, options))
}

import { perlin } from 'noiseloom'
import { createRenderer } from 'noiseloom/gl'
import { faultOf } from './options.js'

const renderer = createRenderer(document.createElement('canvas'))
const field = perlin()
const CALLS = {
  'renderer.bake': (options) => renderer.bake(field, { ...options, width: 4 }),
  'renderer.createTarget': (options) => renderer.createTarget({ ...options, width: 4 }),
  'renderer.draw': (options) => renderer.draw(field, options),
  'renderer.prepare': (options) => renderer.prepare(field, options),
}

export const fault = (name) => faultOf(name, CALLS[name])

/** Uploads the tables and images that a graph holds. */
import type { Texture } from '../compiler/program.ts'
import { type Device, perDevice } from './device.ts'
import type { Uniforms } from './programs.ts'

/** A shader can bind 16, and those of the last few graphs are worth keeping. */
const CACHED_TEXTURES = 32

const uploaded = perDevice(() => new Map<Texture, { handle: WebGLTexture; free(): void }>())

export function needFloatTextures({ dialect, gl }: Device): void {
  if (dialect === 300 || gl.getExtension('OES_texture_float')) return
  throw new Error('This graph needs float textures. Use WebGL 2.')
}

function upload(
  device: Device,
  { width, height, data }: Texture,
): { handle: WebGLTexture; free(): void } {
  needFloatTextures(device)
  const most = device.gl.getParameter(device.gl.MAX_TEXTURE_SIZE)
  if (Math.max(width, height) > most)
    throw new Error(`This device takes images of up to ${most} a side. Shrink it.`)
  const handle = device.gl.createTexture()
  device.specify(handle, width, height, true, data)
  return { handle, free: device.own(() => device.gl.deleteTexture(handle)) }
}

/** Call it inside `device.use`. */
export function textureUniforms(device: Device, textures: Record<string, Texture>): Uniforms {
  const known = uploaded(device)
  const entries = Object.entries(textures).map(([name, texture]) => {
    const kept = known.get(texture) ?? upload(device, texture)
    known.delete(texture)
    known.set(texture, kept)
    return [name, kept.handle]
  })
  for (const [texture, { free }] of [...known].slice(0, -CACHED_TEXTURES)) {
    known.delete(texture)
    free()
  }
  return Object.fromEntries(entries)
}

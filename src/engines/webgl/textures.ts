/** Uploads the tables and images that a graph holds. */
import { RecentCache } from '../../base/recent-cache.ts'
import type { OwnTexture } from '../../languages/module.ts'
import { imageRefused } from '../gpu-common/device-errors.ts'
import { type Device, type DeviceTraits, perDevice } from './device.ts'
import type { Uniforms } from './regl.ts'

/** A shader can bind 16, and those of the last few graphs are worth keeping. */
const CACHED_TEXTURES = 32

interface Uploaded {
  readonly handle: WebGLTexture
  free(): void
}

const uploaded = perDevice(
  () => new RecentCache<OwnTexture, Uploaded>(CACHED_TEXTURES, ({ free }) => free()),
)

export function needFloatTextures({ hasFloatTextures }: DeviceTraits): void {
  if (hasFloatTextures) return
  throw new Error('This graph needs float textures. Use WebGL 2.')
}

function upload(device: Device, { width, height, data, isScalar }: OwnTexture): Uploaded {
  needFloatTextures(device)
  const largestSide = device.gl.getParameter(device.gl.MAX_TEXTURE_SIZE)
  if (Math.max(width, height) > largestSide) throw imageRefused(largestSide)
  const handle = device.gl.createTexture()
  device.specify(handle, width, height, true, data, isScalar)
  return { handle, free: device.own(() => device.gl.deleteTexture(handle)) }
}

/**
 * Returns the sampler uniforms for a program's textures, uploading any that are not cached. Call it
 * inside `device.use`.
 */
export const textureUniforms = (device: Device, textures: Record<string, OwnTexture>): Uniforms =>
  Object.fromEntries(
    Object.entries(textures).map(([name, texture]) => [
      name,
      uploaded(device).get(texture, () => upload(device, texture)).handle,
    ]),
  )

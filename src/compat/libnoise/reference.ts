/** libnoise's lattice functions in float64. */
import { blendCube, EASES } from '../../nodes/shared/float64/cells.ts'
import { GRADIENTS } from './gradients.ts'

/** The hash's multipliers for x, y and z. Like the next two constants, they are libnoise's. */
export const HASH_STEPS = [1619, 31337, 6971]
export const SEED_STEP = 1013
export const GRADIENT_SCALE = 2.12

const hashOf = (vertex: number[], seed: number): number =>
  vertex.reduce(
    (sum, x, axis) => (sum + Math.imul(x, HASH_STEPS[axis])) | 0,
    Math.imul(seed, SEED_STEP),
  )

export const gradientIndex = (hash: number): number => (hash ^ (hash >> 8)) & 255

/** The first step of the hash for value noise. */
export const stirred = (hash: number): number => hash ^ ((hash & 0x7fffffff) >> 13)

/** Keeps a coordinate within 32-bit integers, as libnoise's `MakeInt32Range` does. */
export const fold = (x: number): number =>
  Math.abs(x) < 2 ** 30 ? x : Math.sign(x) * (2 * (Math.abs(x) % 2 ** 30) - 2 ** 30)

export function gradientNoise(
  x: number,
  y: number,
  z: number,
  seed: number,
  quality: number,
): number {
  const corner = (vertex: number[], offset: number[]): number => {
    const row = 3 * gradientIndex(hashOf(vertex, seed))
    return GRADIENT_SCALE * offset.reduce((sum, d, axis) => sum + d * GRADIENTS[row + axis], 0)
  }
  return blendCube([x, y, z].map(fold), corner, EASES[quality])
}

/**
 * Random numbers and noise built from integer and basic arithmetic, which every JavaScript engine
 * computes identically.
 */
import { type Grid, gridOf, type Shape, smoothstep } from './grids.ts'

/** Returns 32 random bits, as a signed integer. */
export function hash(index: number, salt: number): number {
  let word = Math.imul(index ^ salt, 0x9e3779b1)
  word = Math.imul(word ^ (word >>> 15) ^ salt, 0x85ebca6b)
  word = Math.imul(word ^ (word >>> 13), 0xc2b2ae35)
  return word ^ (word >>> 16)
}

/** Returns a uniform random number in [-1, 1). */
export const random = (index: number, salt: number): number => hash(index, salt) / 2147483648

/**
 * Derives an independent salt from the seed, for one numbered `use` on the grid of `cells` cells.
 */
export const saltOf = (seed: number, use: number, cells = 0): number =>
  (random(Math.imul(seed, 0x2c1b3c6d), 64 * cells + use + 1) * 2147483648) | 0

/**
 * Returns value noise in [-1, 1], whose cells are `spacing` nodes wide. Its lattice is rotated, so
 * that it favours no axis of the grid.
 */
export function noiseGrid(shape: Shape, spacing: number, salt: number): Grid {
  const { width, height } = shape
  const grid = gridOf(shape)
  const [cosine, sine] =
    salt & 1 ? [0.8 / spacing, 0.6 / spacing] : [12 / 13 / spacing, 5 / 13 / spacing]
  const side = Math.ceil((width + height) / spacing) + 3
  const corners = new Float32Array(side * side)
  for (let index = 0; index < corners.length; index++) corners[index] = random(index, salt)
  for (let y = 0, to = 0; y < height; y++)
    for (let x = 0; x < width; x++) {
      const u = x * cosine + y * sine + 0.3
      const v = y * cosine + (width - x) * sine + 0.6
      const index = (v | 0) * side + (u | 0)
      const s = smoothstep(0, 1, u - (u | 0))
      const t = smoothstep(0, 1, v - (v | 0))
      const upper = corners[index] + s * (corners[index + 1] - corners[index])
      const lower = corners[index + side] + s * (corners[index + side + 1] - corners[index + side])
      grid.data[to++] = upper + t * (lower - upper)
    }
  return grid
}

/** Random numbers and noise from integers and the four operations, which every JavaScript engine computes alike. */
import { type Grid, gridOf, type Shape, smoothstep } from './grids.ts'

/** 32 random bits. */
export function hash(index: number, salt: number): number {
  let word = Math.imul(index ^ salt, 0x9e3779b1)
  word = Math.imul(word ^ (word >>> 15) ^ salt, 0x85ebca6b)
  word = Math.imul(word ^ (word >>> 13), 0xc2b2ae35)
  return word ^ (word >>> 16)
}

/** Uniform in [-1, 1). */
export const random = (index: number, salt: number): number => hash(index, salt) / 2147483648

/** A seed for one use at one level. */
export const saltOf = (seed: number, use: number, level = 0): number =>
  (random(Math.imul(seed, 0x2c1b3c6d), 64 * level + use + 1) * 2147483648) | 0

/** Value noise in [-1, 1], with cells of so many nodes. Its lattice is turned, so that it favours no axis of the grid. */
export function noiseGrid(shape: Shape, spacing: number, salt: number): Grid {
  const { width, height } = shape
  const grid = gridOf(shape)
  const [cosine, sine] =
    salt & 1 ? [0.8 / spacing, 0.6 / spacing] : [12 / 13 / spacing, 5 / 13 / spacing]
  const side = Math.ceil((width + height) / spacing) + 3
  const corners = new Float32Array(side * side)
  for (let at = 0; at < corners.length; at++) corners[at] = random(at, salt)
  for (let y = 0, to = 0; y < height; y++)
    for (let x = 0; x < width; x++) {
      const u = x * cosine + y * sine + 0.3
      const v = y * cosine + (width - x) * sine + 0.6
      const at = (v | 0) * side + (u | 0)
      const s = smoothstep(0, 1, u - (u | 0))
      const t = smoothstep(0, 1, v - (v | 0))
      const upper = corners[at] + s * (corners[at + 1] - corners[at])
      const lower = corners[at + side] + s * (corners[at + side + 1] - corners[at + side])
      grid.data[to++] = upper + t * (lower - upper)
    }
  return grid
}

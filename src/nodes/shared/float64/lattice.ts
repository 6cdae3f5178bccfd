/**
 * The lattice's hash and gradients in float64, the twins of `shaders/lib`. Like all the reference
 * kernels, they share no code with the GLSL that they judge.
 */
import { fade, modulo } from './cells.ts'

/** A large odd multiplier for each axis, which spreads its coordinates over 32 bits. */
export const STRIDES = [1640531535, 2048144777, 1028477379, 668265263]

/**
 * Returns the 32-bit hash word of the lattice line at `cell` on `axis`. A point's hash is the
 * product of its lines' words.
 */
export function lineWord(axis: number, cell: number, seed: number, period = 0): number {
  const stride = STRIDES[axis]
  const key = Math.imul(
    ((period > 0 ? modulo(cell, period) : cell) | 0) + Math.imul(seed, stride),
    stride,
  )
  return Math.imul(key, key >>> 16) | 1
}

/** Returns a random number, uniform in [-1, 1), for data that is generated once on the CPU. */
export const randomAt = (i: number, j: number, seed: number): number =>
  Math.imul(lineWord(0, i, seed), lineWord(1, j, seed)) / 2 ** 31

/** A triangle wave over the 32-bit words, from -1 to 1. */
const triangle = (word: number): number => Math.abs(word / 2 ** 30) - 1

/**
 * Returns the dot product of a hash's gradient with (x, y). The gradient is two triangle waves a
 * quarter turn apart, so it lies on the diamond |x| + |y| = 1.
 */
export function slope2(hash: number, x: number, y: number): number {
  return triangle(hash) * x + triangle((hash + 2 ** 30) | 0) * y
}

export function slope3(hash: number, x: number, y: number, z: number): number {
  return slope2(hash, x, y) + ((hash << 8) / 2 ** 31) * z
}

export const slope4 = (hash: number, [x, y, z, w]: number[]): number =>
  slope2(hash, x, y) + slope2(hash << 8, z, w)

export const hashOf = (
  vertex: readonly number[],
  seed: number,
  periods: readonly number[] = [],
): number =>
  vertex.reduce(
    (product, cell, axis) => Math.imul(product, lineWord(axis, cell, seed, periods[axis])),
    1,
  )

/** The fade curve, stretched over [-1, 1]. */
export const contrast = (value: number): number => 2 * fade((value + 1) / 2) - 1

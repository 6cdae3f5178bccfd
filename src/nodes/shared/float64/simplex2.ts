/**
 * 2D simplex noise in float64. `sampler` runs this most, so it is self-contained: JavaScript
 * compilers inline neither across modules nor past a small budget, and shared helpers cost it a
 * third of its speed.
 */

const SKEW = 0.3660254037844386 // (√3 − 1) / 2
const UNSKEW = 0.21132486540518713 // (3 − √3) / 6
const DIAGONAL = 1 - 2 * UNSKEW
/** The hash strides of x and y, copied from `STRIDES` in `lattice.ts`. */
const ACROSS = 1640531535
const DOWN = 2048144777

const word = (key: number): number => Math.imul(key, key >>> 16) | 1

/**
 * Returns 16 times a corner's contribution. Adding the magnitude clamps at zero without a branch.
 */
function contribution(hash: number, dx: number, dy: number): number {
  let t = 0.5 - dx * dx - dy * dy
  t += Math.abs(t)
  t *= t
  const gx = Math.abs(hash * 2 ** -30) - 1
  const gy = Math.abs(((hash + 2 ** 30) | 0) * 2 ** -30) - 1
  return t * t * (gx * dx + gy * dy)
}

export function simplex2(x: number, y: number, seed: number): number {
  const skew = (x + y) * SKEW
  const i = Math.floor(x + skew)
  const j = Math.floor(y + skew)
  const unskew = (i + j) * UNSKEW
  const dx = x - i + unskew
  const dy = y - j + unskew
  const column = Math.imul((i | 0) + Math.imul(seed, ACROSS), ACROSS)
  const row = Math.imul((j | 0) + Math.imul(seed, DOWN), DOWN)
  const east = +(dx > dy)
  const middle = Math.imul(word(column + (-east & ACROSS)), word(row + ((east - 1) & DOWN)))
  const sum =
    contribution(Math.imul(word(column), word(row)), dx, dy) +
    contribution(middle, dx - east + UNSKEW, dy + east - 1 + UNSKEW) +
    contribution(Math.imul(word(column + ACROSS), word(row + DOWN)), dx - DIAGONAL, dy - DIAGONAL)
  return (102.33 / 16) * sum
}

/** The geometry of square and simplex lattices, in any number of dimensions. */

/** Perlin's quintic easing curve. */
export const fade = (t: number): number => t * t * t * (10 - t * (15 - 6 * t))

/** The easing curves, indexed by quality: linear, cubic, quintic. */
export const EASES = [(t: number): number => t, (t: number): number => t * t * (3 - 2 * t), fade]

export const total = (values: readonly number[]): number => values.reduce((a, b) => a + b)

export const modulo = (x: number, period: number): number => x - period * Math.floor(x / period)

/**
 * Returns a lattice point's contribution, given that point and the offset from it to the sample.
 */
export type Corner = (vertex: number[], offset: number[]) => number

/** Interpolates the contributions of the corners of the unit cube around `point`. */
export function blendCube(point: readonly number[], corner: Corner, ease = fade): number {
  const cell = point.map(Math.floor)
  let sum = 0
  for (let bits = 0; bits < 2 ** point.length; bits++) {
    const vertex = cell.map((low, axis) => low + ((bits >> axis) & 1))
    const offset = point.map((x, axis) => x - vertex[axis])
    sum += offset.reduce((weight, d) => weight * ease(1 - Math.abs(d)), corner(vertex, offset))
  }
  return sum
}

/** Returns the corners of the simplex that contains a point of the skewed unit cell. */
function pathThrough(inCell: number[]): number[][] {
  const order = inCell.map((_, axis) => axis).sort((a, b) => inCell[b] - inCell[a])
  return [...order, 0].map((_, step) => inCell.map((_, axis) => +(order.indexOf(axis) < step)))
}

/** Moves a point to where the simplex lattice's cells are unit cubes. */
export function skew(point: readonly number[]): number[] {
  const shift = (total(point) * (Math.sqrt(point.length + 1) - 1)) / point.length
  return point.map((x) => x + shift)
}

/**
 * Sums the corners of the simplex around a point, each fading to 0 at the squared distance `reach`.
 * `customPath` may override the choice of corners.
 */
export function sumSimplex(
  skewed: readonly number[],
  reach: number,
  power: number,
  corner: Corner,
  customPath?: (inCell: number[]) => number[][] | undefined,
): number {
  const unskew = (1 - 1 / Math.sqrt(skewed.length + 1)) / skewed.length
  const cell = skewed.map(Math.floor)
  const inCell = skewed.map((x, axis) => x - cell[axis])
  const contributions = (customPath?.(inCell) ?? pathThrough(inCell)).map((steps, index) => {
    const offset = inCell.map((x, axis) => x - steps[axis] - (total(inCell) - index) * unskew)
    const falloff = reach - total(offset.map((d) => d * d))
    const vertex = cell.map((low, axis) => low + steps[axis])
    return falloff > 0 ? falloff ** power * corner(vertex, offset) : 0
  })
  return total(contributions)
}

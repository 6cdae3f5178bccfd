/** The geometry of square and simplex lattices, in any number of dimensions. */

export const fade = (t: number): number => t * t * t * (10 - t * (15 - 6 * t))

/** By quality: linear, cubic, quintic. */
export const EASES = [(t: number): number => t, (t: number): number => t * t * (3 - 2 * t), fade]

export const total = (values: readonly number[]): number => values.reduce((a, b) => a + b)

export const modulo = (x: number, period: number): number => x - period * Math.floor(x / period)

/** A lattice point's contribution, given the point and the way from it to the sample. */
export type Corner = (vertex: number[], offset: number[]) => number

/** Blends the corners of the unit cube round `point`. */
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

/** The corners of the simplex round a point of the skewed unit cell. */
function pathThrough(inCell: number[]): number[][] {
  const order = inCell.map((_, axis) => axis).sort((a, b) => inCell[b] - inCell[a])
  return [...order, 0].map((_, step) => inCell.map((_, axis) => +(order.indexOf(axis) < step)))
}

/** Moves a point to where the simplex lattice's cells are unit cubes. */
export function skew(point: readonly number[]): number[] {
  const shift = (total(point) * (Math.sqrt(point.length + 1) - 1)) / point.length
  return point.map((x) => x + shift)
}

/** Sums the corners of the simplex round a point, each fading out at a squared distance `reach`. */
export function sumSimplex(
  skewed: readonly number[],
  reach: number,
  power: number,
  corner: Corner,
  ownPath?: (inCell: number[]) => number[][] | undefined,
): number {
  const unskew = (1 - 1 / Math.sqrt(skewed.length + 1)) / skewed.length
  const cell = skewed.map(Math.floor)
  const inCell = skewed.map((x, axis) => x - cell[axis])
  const shares = (ownPath?.(inCell) ?? pathThrough(inCell)).map((steps, index) => {
    const offset = inCell.map((x, axis) => x - steps[axis] - (total(inCell) - index) * unskew)
    const falloff = reach - total(offset.map((d) => d * d))
    const vertex = cell.map((low, axis) => low + steps[axis])
    return falloff > 0 ? falloff ** power * corner(vertex, offset) : 0
  })
  return total(shares)
}

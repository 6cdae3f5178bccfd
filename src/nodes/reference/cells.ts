/** The geometry of square and simplex lattices, in any number of dimensions. */

export const fade = (t: number): number => t * t * t * (10 - t * (15 - 6 * t))

/** A lattice point's contribution, given the point and the way from it to the sample. */
export type Corner = (vertex: number[], offset: number[]) => number

/** Blends the corners of the unit cube round `point`. */
export function blendCube(point: readonly number[], corner: Corner): number {
  const cell = point.map(Math.floor)
  let sum = 0
  for (let bits = 0; bits < 2 ** point.length; bits++) {
    const vertex = cell.map((low, axis) => low + ((bits >> axis) & 1))
    const offset = point.map((x, axis) => x - vertex[axis])
    sum += offset.reduce((weight, d) => weight * fade(1 - Math.abs(d)), corner(vertex, offset))
  }
  return sum
}

const total = (values: readonly number[]): number => values.reduce((a, b) => a + b)

/** Sums the corners of the simplex round `point`, each fading out at a squared distance `reach`. */
export function sumSimplex(
  point: readonly number[],
  reach: number,
  power: number,
  corner: Corner,
): number {
  const n = point.length
  const skew = (Math.sqrt(n + 1) - 1) / n
  const unskew = skew / (1 + n * skew)
  const skewed = point.map((x) => x + total(point) * skew)
  const vertex = skewed.map(Math.floor)
  const inCell = skewed.map((x, axis) => x - vertex[axis])
  const path = point.map((_, axis) => axis).sort((a, b) => inCell[b] - inCell[a])
  let sum = 0
  for (let step = 0; step <= n; step++) {
    const away = skewed.map((x, axis) => x - vertex[axis])
    const offset = away.map((x) => x - total(away) * unskew)
    const falloff = reach - total(offset.map((d) => d * d))
    if (falloff > 0) sum += falloff ** power * corner(vertex, offset)
    if (step < n) vertex[path[step]]++
  }
  return sum
}

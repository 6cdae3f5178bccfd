/** OpenSimplex noise in float64: each corner reaches to its neighbours, as in Kurt Spencer's OpenSimplex2S. */
import { total } from './cells.ts'
import { hashOf, slope2, slope3 } from './lattice.ts'

const SEED_OF_SECOND_GRID = 1831565813

/**
 * Sums the corners of two grids that lie half a cell apart. `units` is a cell's size on each axis,
 * and `reach` is a corner's squared radius.
 */
function sumGrids(
  point: number[],
  seed: number,
  periods: number[],
  units: number[],
  reach: number,
): number {
  let sum = 0
  for (const grid of [0, 1]) {
    const moved = point.map((x) => x + grid / 2)
    for (let bits = 0; bits < 2 ** point.length; bits++) {
      const vertex = moved.map((x, axis) => Math.floor(x) + ((bits >> axis) & 1))
      const d = moved.map((x, axis) => (x - vertex[axis]) * units[axis])
      const falloff = reach - total(d.map((x) => x * x))
      if (falloff <= 0) continue
      const hash = hashOf(vertex, seed + grid * SEED_OF_SECOND_GRID, periods)
      sum +=
        falloff ** 4 * (d.length === 2 ? slope2(hash, d[0], d[1]) : slope3(hash, d[0], d[1], d[2]))
    }
  }
  return sum
}

export const openSimplex2 = (x: number, y: number, seed: number, ...periods: number[]): number =>
  19.18 * sumGrids([x, y], seed, periods, [Math.sqrt(2 / 3), Math.SQRT2], 2 / 3)

export const openSimplex3 = (
  x: number,
  y: number,
  z: number,
  seed: number,
  ...periods: number[]
): number => 9.04 * sumGrids([x, y, z], seed, periods, [1, 1, 1], 3 / 4)

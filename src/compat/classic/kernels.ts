/**
 * Builds kernels for Perlin's improved noise and Gustavson's simplex, over a given permutation
 * table.
 */
import { add, apply, componentsOf, literal, mul, named, sub } from '../../compiler/build.ts'
import type { Expr, Fn } from '../../compiler/program.ts'
import { eased } from '../../nodes/shared/hashing.ts'
import {
  builtKernel,
  cellOf,
  gradientAt,
  share,
  simplexCorners,
  tableOf,
} from '../table-lattice.ts'
import {
  edgeGradient,
  Lookup,
  perlin2,
  perlin3,
  simplex2,
  simplex3,
  simplex4,
} from './reference.ts'

export function perlinKernel(bytes: ArrayLike<number>, dimensions: number): Fn {
  const table = tableOf(bytes, dimensions, edgeGradient)
  const lookup = new Lookup(bytes)
  function body(point: Expr): Expr {
    const [cell, inCell] = cellOf(point)
    // Interpolates along `axis` and all lower axes. `ahead` holds the corner's step, 0 or 1, on
    // each.
    function blend(axis: number, steps: number[]): Expr {
      if (axis < 0)
        return apply(
          'dot',
          gradientAt(
            table,
            componentsOf(cell)
              .map((x, index) => add(x, steps[index]))
              .reverse(),
          ),
          sub(inCell, literal(steps)),
        )
      const sides = [0, 1].map((step) => blend(axis - 1, steps.with(axis, step)))
      return named('side', apply('mix', ...sides, eased(componentsOf(inCell)[axis], 'quintic')))
    }
    return blend(dimensions - 1, new Array(dimensions).fill(0))
  }
  const limit = dimensions === 2 ? 1 : 1.037
  const reference = (x: number, y: number, z?: number): number =>
    z === undefined ? perlin2(lookup, x, y) : perlin3(lookup, x, y, z)
  return builtKernel('tablePerlin', dimensions, body, {
    reference,
    ranges: [[-limit, limit]],
    slope: 3.8,
  })
}

/** The ways in which libraries' simplex noises differ. */
export interface SimplexStyle {
  /**
   * The squared radius of a corner's influence, in 3D and 4D. At 0.6 it leaves small
   * discontinuities.
   */
  readonly reach: 0.5 | 0.6
  /** Maps a byte of the table to a gradient. Default: `edgeGradient`. */
  readonly gradientOf?: (byte: number) => readonly number[]
  /** Selects simplex-noise's order of arithmetic: see `simplex3`. */
  readonly regroups?: boolean
}

export function simplexKernel(
  bytes: ArrayLike<number>,
  dimensions: number,
  style: SimplexStyle,
): Fn {
  const { gradientOf = edgeGradient, regroups } = style
  const reach = dimensions === 2 ? 0.5 : style.reach
  const table = tableOf(bytes, dimensions, gradientOf)
  const lookup = new Lookup(bytes, gradientOf)
  function body(point: Expr): Expr {
    const { cell, corners } = simplexCorners(point, dimensions === 4)
    const wrapped = named('wrapped', apply('mod', cell, 256))
    const shares = corners.map(([steps, offset]) =>
      share(gradientAt(table, componentsOf(add(wrapped, steps)).reverse()), offset, reach, 4),
    )
    return mul(shares.reduce(add), [70, 32, 27][dimensions - 2])
  }
  const reference = [
    (x: number, y: number) => simplex2(lookup, x, y),
    (x: number, y: number, z: number) => simplex3(lookup, x, y, z, reach, regroups),
    (...point: number[]) => simplex4(lookup, ...point),
  ][dimensions - 2]
  const limit = dimensions === 3 && reach === 0.5 ? 0.417 : 1
  return builtKernel('tableSimplex', dimensions, body, {
    reference,
    ranges: [[-limit, limit]],
    slope: 6.5,
  })
}

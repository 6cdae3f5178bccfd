/**
 * Kernels for noisey's two sources. They reproduce its quirks, since every noisey map depends on
 * them.
 */
import {
  add,
  apply,
  call,
  componentsOf,
  construct,
  convert,
  literal,
  mul,
  named,
  resize,
  sub,
} from '../../compiler/build.ts'
import type { Expr, Fn } from '../../compiler/program.ts'
import { lazily } from '../../nodes/shared/readers.ts'
import { bitFunction, exclusiveOr } from '../bit-functions.ts'
import { builtKernel, cellOf, gradientAt, share, sumOf, tableOf } from '../table-lattice.ts'

const sign = (n: number, bit: number): number => (n & bit ? -1 : 1)

const xor = lazily(() =>
  bitFunction(
    'xor',
    ['float', 'float'],
    (x, y) => convert('float', apply('xor', convert('int', x), convert('int', y))),
    { reference: (a, b) => a ^ b, ranges: [[0, 511]] },
    (name) => `float ${name}(float x, float y) {${exclusiveOr('float', 'x', 'y')}}`,
  ),
)

/** noisey's 32 gradients. Entries 0 and 19 break the pattern, as they do in noisey's table. */
function perlinGradient(byte: number): number[] {
  const n = byte % 32
  if (n === 0 || n === 19) return [0, n ? -1 : 0, 0]
  return [sign(n, 4), sign(n, 2)].toSpliced(Math.min(n >> 3, 2), 0, n < 24 ? 0 : sign(n, 1))
}

const cornersOf = (dimensions: number): number[][] =>
  Array.from({ length: 2 ** dimensions }, (_, bits) =>
    Array.from({ length: dimensions }, (_, axis) => (bits >> axis) & 1),
  )

export function perlinKernel(bytes: ArrayLike<number>, dimensions: number): Fn {
  const table = tableOf(bytes, dimensions, perlinGradient)
  function body(point: Expr): Expr {
    const [cell, inCell] = cellOf(point)
    const shares = cornersOf(dimensions).map((steps) => {
      const vertex = componentsOf(cell).map((x, axis) => add(x, steps[axis]))
      return share(
        gradientAt(table, vertex, (a, b) => call(xor(), a, b)),
        sub(inCell, literal(steps)),
        1,
        2,
      )
    })
    return mul(add(shares.reduce(add), 0.053179), 1.056165)
  }
  const limit = dimensions === 2 ? 1 : 1.057
  return builtKernel('noiseyPerlin', dimensions, body, {
    ranges: [[1.056165 * (0.053179 - limit), 1.056165 * (0.053179 + limit)]],
    slope: 5.9,
  })
}

function openGradient2(byte: number): number[] {
  const n = (byte >> 1) % 8
  return [(n % 2 ? 2 : 5) * sign(n, 2), (n % 2 ? 5 : 2) * sign(n, 4)]
}

function openGradient3(byte: number): number[] {
  const long = byte % 3
  const k = Math.floor((byte % 24) / 3)
  return [-sign(k, 1), sign(k, 2), sign(k, 4)].map((side, axis) => side * (axis === long ? 11 : 4))
}

// Branch-free logic, on flags that are 0 or 1.
const atLeast = (a: Expr | number, b: Expr | number): Expr => apply('step', b, a)
const not = (flag: Expr): Expr => sub(1, flag)
const either = (flag: Expr, yes: Expr, no: Expr): Expr =>
  apply('select', apply('less', 0.5, flag), yes, no)

/**
 * Returns the two extra corners that OpenSimplex adds to a tetrahedron's own. `f` is the position
 * in the cell, `isFirst` ranks two axes, and `beyond` tests whether the apex is nearer than the
 * corner on the middle-ranked axis.
 */
function tetrahedronExtras(
  f: Expr,
  isFirst: (a: Expr, b: Expr) => Expr,
  beyond: (middle: Expr) => Expr,
): Expr[] {
  const [x, y, z] = componentsOf(f)
  const xy = isFirst(x, y)
  const xz = isFirst(x, z)
  const yz = either(xy, isFirst(y, z), not(isFirst(z, y)))
  const rank = named('rank', construct(add(xy, xz), add(not(xy), yz), add(not(xz), not(yz))))
  const [high, notLow] = [1.5, 0.5].map((edge) => apply('step', edge, rank))
  const middle = sub(notLow, high)
  const low = not(notLow)
  const isNearApex = beyond(apply('dot', middle, f))
  return [
    either(isNearApex, sub(high, middle), notLow),
    either(isNearApex, sub(high, low), sub(notLow, low)),
  ]
}

/**
 * Returns the two extra corners for a point in the octahedron between the cell's two tetrahedra.
 */
function octahedronExtras(f: Expr): Expr[] {
  const [x, y, z] = componentsOf(f)
  const excess = named('excess', sub(construct(add(y, z), add(x, z), add(x, y)), 1))
  const [a, b, c] = componentsOf(apply('abs', excess))
  const isX = mul(atLeast(b, a), atLeast(c, a))
  const isZ = mul(not(isX), atLeast(b, c))
  const aside = named('aside', construct(isX, sub(not(isX), isZ), isZ))
  const far = named('far', mul(not(atLeast(literal([0, 0, 0]), excess)), not(aside)))
  const near = sub(not(aside), far)
  const [areBothFar, isAnyFar] = [1.5, 0.5].map((edge) => atLeast(sumOf(far), edge))
  return [
    either(areBothFar, literal([1, 1, 1]), not(mul(either(isAnyFar, far, aside), 2))),
    mul(either(areBothFar, aside, mul(near, isAnyFar)), 2),
  ]
}

/**
 * Returns the corners that noisey may sum in 3D, each with a flag that is 1 if it counts: at most
 * eight do. Like noisey, this leaves out some that are barely in reach.
 */
function corners3(f: Expr): [steps: Expr, counts: Expr][] {
  const total = named('total', sumOf(f))
  const isNear = named('isNear', atLeast(1, total))
  const isFar = named('isFar', atLeast(total, 2))
  const near = tetrahedronExtras(f, atLeast, (middle) => not(atLeast(middle, sub(1, total))))
  const far = tetrahedronExtras(
    f,
    (a, b) => atLeast(b, a),
    (middle) => not(atLeast(sub(3, total), middle)),
  )
  const between = octahedronExtras(f)
  const units = [
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
  ].map((unit) => literal(unit))
  return [
    [resize(isFar, 3, true), add(isNear, isFar)],
    ...units.map((unit): [Expr, Expr] => [unit, not(isFar)]),
    ...units.map((unit): [Expr, Expr] => [not(unit), not(isNear)]),
    ...between.map((extra, index): [Expr, Expr] => [
      named('extra', either(isNear, near[index], either(isFar, not(far[index]), extra))),
      literal(1),
    ]),
  ]
}

const CORNERS_2 = [
  [0, 0],
  [1, 0],
  [0, 1],
  [1, 1],
  [1, -1],
  [-1, 1],
  [2, 0],
  [0, 2],
]

export function openSimplexKernel(bytes: ArrayLike<number>, dimensions: number): Fn {
  const isFlat = dimensions === 2
  const [stretch, squish, divisor, limit] = isFlat
    ? [-0.211324865405187, 0.366025403784439, 47, 0.867]
    : [-1 / 6, 1 / 3, 103, 0.988]
  const table = tableOf(bytes, dimensions, isFlat ? openGradient2 : openGradient3)
  function body(point: Expr): Expr {
    const [cell, inCell] = cellOf(named('stretched', add(point, mul(sumOf(point), stretch))))
    const corners = isFlat
      ? CORNERS_2.map((steps) => [literal(steps), literal(1)])
      : corners3(inCell)
    const shares = corners.map(([steps, counts]) => {
      const away = named('away', sub(inCell, steps))
      const offset = named('offset', add(away, mul(sumOf(away), squish)))
      return mul(counts, share(gradientAt(table, componentsOf(add(cell, steps))), offset, 2, 4))
    })
    return mul(shares.reduce(add), 1 / divisor)
  }
  return builtKernel('noiseyOpenSimplex', dimensions, body, {
    ranges: [[-limit, limit]],
    slope: 2.8,
  })
}

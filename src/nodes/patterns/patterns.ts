/** Regular patterns, in [-1, 1]. */

import { add, apply, componentsOf, construct, mul, named, sub } from '../../compiler/build.ts'
import type { Expr } from '../../compiler/program.ts'
import { defineBuiltIn } from '../../graph/define.ts'
import type { Context, Scalar } from '../../graph/field.ts'
import { ownCells } from '../shared/fade.ts'
import { FREQUENCY } from '../shared/lattice.ts'

/** Returns the checkerboard's value on a lattice of equilateral triangles. */
function triangularChecks(point: Expr, shape: 'triangle' | 'hexagon'): Expr {
  const [x, y] = componentsOf(point)
  const skewed = named('skewed', construct(sub(x, mul(y, 3 ** -0.5)), mul(y, 2 * 3 ** -0.5)))
  const isUpper = named(
    'isUpper',
    apply('step', 1, componentsOf(apply('fract', skewed)).reduce(add)),
  )
  if (shape === 'triangle') return sub(1, mul(isUpper, 2))
  // A hexagon is the six triangles around a vertex, and every third vertex is a hexagon's centre.
  const modulo3 = (whole: Expr): Expr => apply('floor', apply('mod', add(whole, 0.5), 3))
  const [column, row] = componentsOf(named('cell', apply('floor', skewed))).map(modulo3)
  const gap = named('gap', modulo3(sub(column, row)))
  const rowsUp = apply('select', apply('less', gap, 0.5), add(isUpper, 1), sub(3, gap))
  return apply('clamp', sub(modulo3(add(row, rowsUp)), 1), -1, 1)
}

export const checkerboard = defineBuiltIn({
  name: 'checkerboard',
  description: 'Squares, cubes or triangles of 1 and −1, or hexagons of 1, 0 and −1.',
  inputs: [],
  options: {
    frequency: FREQUENCY,
    shape: {
      default: 'square',
      choices: ['square', 'triangle', 'hexagon'],
      description: 'Each is regular, with edges one cell long.',
    },
  },
  examples: [{}, { shape: 'triangle' }, { shape: 'hexagon', frequency: 2 }],
  jumps: 'It switches at each face.',
  cells: ownCells,
  lower({ frequency, shape }, context) {
    const { point, wrap, read } = context
    if (shape !== 'square') {
      wrap?.through(context)
      return triangularChecks(mul(point, read(frequency)), shape)
    }
    wrap?.fit(
      context,
      componentsOf(point).map(() => (typeof frequency === 'number' ? 2 / frequency : 0)),
    )
    const cell = named('cell', apply('floor', mul(point, read(frequency))))
    return sub(
      1,
      mul(apply('step', 1, apply('mod', add(componentsOf(cell).reduce(add), 0.5), 2)), 2),
    )
  },
})

/** Returns a triangle wave of the distance from the origin, measured along `axes` only. */
function shells(axes: Expr[], frequency: Scalar, context: Context): Expr {
  context.wrap?.through(context)
  const radius = named('radius', apply('length', mul(construct(...axes), context.read(frequency))))
  return sub(mul(apply('abs', sub(apply('fract', radius), 0.5)), 4), 1)
}

export const spheres = defineBuiltIn({
  name: 'spheres',
  description: 'Shells round the origin, or rings on a plane: 1 at whole distances, −1 between.',
  hints: { words: 'circle rings' },
  inputs: [],
  options: { frequency: FREQUENCY },
  examples: [{ frequency: 1.3 }],
  cells: ownCells,
  lower: ({ frequency }, context) => shells(componentsOf(context.point), frequency, context),
})

export const cylinders = defineBuiltIn({
  name: 'cylinders',
  description: 'Shells round an axis, like the rings of a tree: 1 at whole distances, −1 between.',
  inputs: [],
  options: {
    frequency: FREQUENCY,
    axis: { default: 'y', choices: ['x', 'y', 'z'], description: 'The axis.' },
  },
  examples: [{ frequency: 1.3 }],
  cells: ownCells,
  lower: ({ frequency, axis }, context) =>
    shells(
      componentsOf(context.point).filter((_, index) => 'xyz'[index] !== axis),
      frequency,
      context,
    ),
})

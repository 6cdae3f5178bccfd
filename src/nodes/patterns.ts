/** Regular patterns, in [-1, 1]. */
import { add, apply, componentsOf, construct, mul, named, sub } from '../compiler/build.ts'
import type { Expr } from '../compiler/program.ts'
import { defineNode } from '../graph/define.ts'
import type { Context, Scalar } from '../graph/field.ts'
import { FREQUENCY } from './lattice.ts'

export const checkerboard = defineNode({
  name: 'checkerboard',
  description: 'Squares or cubes of 1 and −1. The one at the origin is 1.',
  inputs: [],
  options: { frequency: FREQUENCY },
  examples: [{}],
  jumps: 'It switches at each face.',
  lower({ frequency }, context) {
    const { point, wrap, read } = context
    wrap?.tiling?.fit(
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

function shells(axes: Expr[], frequency: Scalar, context: Context): Expr {
  context.wrap?.tiling?.through(context)
  const radius = named('radius', apply('length', mul(construct(...axes), context.read(frequency))))
  return sub(mul(apply('abs', sub(apply('fract', radius), 0.5)), 4), 1)
}

export const spheres = defineNode({
  name: 'spheres',
  description: 'Shells round the origin, or rings on a plane: 1 at whole distances, −1 between.',
  inputs: [],
  options: { frequency: FREQUENCY },
  examples: [{ frequency: 1.3 }],
  lower: ({ frequency }, context) => shells(componentsOf(context.point), frequency, context),
})

export const cylinders = defineNode({
  name: 'cylinders',
  description: 'Shells round an axis, like the rings of a tree: 1 at whole distances, −1 between.',
  inputs: [],
  options: {
    frequency: FREQUENCY,
    axis: { default: 'y', choices: ['x', 'y', 'z'], description: 'The axis.' },
  },
  examples: [{ frequency: 1.3 }],
  lower: ({ frequency, axis }, context) =>
    shells(
      componentsOf(context.point).filter((_, place) => 'xyz'[place] !== axis),
      frequency,
      context,
    ),
})

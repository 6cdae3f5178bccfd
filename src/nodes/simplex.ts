import code2 from '../../shaders/simplex/2d.glsl'
import code3 from '../../shaders/simplex/3d.glsl'
import code4 from '../../shaders/simplex/4d.glsl'
import wrappingCode2 from '../../shaders/simplex/wrapping-2d.glsl'
import wrappingCode3 from '../../shaders/simplex/wrapping-3d.glsl'
import { add, apply, call, div, literal, mul, named } from '../compiler/build.ts'
import { InputError } from '../compiler/errors.ts'
import { type Expr, sizeOf } from '../compiler/program.ts'
import { callKernel } from '../compiler/settle.ts'
import { defineNode } from '../graph/define.ts'
import { kernel } from './kernel.ts'
import {
  type Axes,
  acrossSlices,
  allAxes,
  FREQUENCY,
  SEED,
  seedOf,
  sliceSeed,
  spaceAxes,
  wraps,
} from './lattice.ts'
import { simplex3, simplex4, wrappingSimplex2, wrappingSimplex3 } from './reference/simplex.ts'
import { simplex2 } from './reference/simplex2.ts'

/** A triangle's edge, and the height of two rows of them. */
const TRIANGLE_UNITS = [0.816496580927726, Math.SQRT2]

function noise(axes: Axes, seed: Expr): Expr {
  const { point, period } = axes
  const variant = sizeOf(point.type) - 2
  if (!wraps(axes)) {
    return call(
      kernel([code2, code3, code4][variant], [simplex2, simplex3, simplex4][variant]),
      point,
      seed,
    )
  }
  if (variant > 0)
    return callKernel(kernel(wrappingCode3, wrappingSimplex3), [point, seed], [period])
  // The triangles are stretched a little, until whole ones fill the period.
  const units = apply('max', apply('floor', add(div(period, literal(TRIANGLE_UNITS)), 0.5)), 1)
  const stretched = mul(point, div(units, period))
  return callKernel(kernel(wrappingCode2, wrappingSimplex2), [stretched, seed], [units])
}

export const simplex = defineNode({
  name: 'simplex',
  description: 'Simplex gradient noise, in [-1, 1]. It shows its lattice less than Perlin does.',
  inputs: [],
  options: { seed: SEED, frequency: FREQUENCY },
  examples: [{}, { seed: -7, frequency: 2.7 }],
  lower({ seed, frequency }, context) {
    const word = seedOf(seed, context)
    const axes = allAxes(frequency, context)
    if (axes.point.type !== 'vec4' || !wraps(axes)) return named('noise', noise(axes, word))
    if (!context.phase) throw new InputError(`${context.label} cannot wrap in 4D. Use perlin.`)
    const space = spaceAxes(frequency, context)
    return named(
      'noise',
      acrossSlices(context, (index) => noise(space, sliceSeed(word, index))),
    )
  },
})

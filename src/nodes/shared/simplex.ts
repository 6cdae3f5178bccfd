/**
 * Picks simplex noise's kernel. Its usual lattices cannot wrap, so loops and tiles use ones that
 * lie along the axes.
 */
import code2 from '../../../shaders/simplex/2d.glsl'
import code3 from '../../../shaders/simplex/3d.glsl'
import code4 from '../../../shaders/simplex/4d.glsl'
import wrappingCode2 from '../../../shaders/simplex/wrapping-2d.glsl'
import wrappingCode3 from '../../../shaders/simplex/wrapping-3d.glsl'
import { InputError } from '../../base/errors.ts'
import { add, apply, call, div, literal, mul } from '../../compiler/build.ts'
import type { Expr, Fn } from '../../compiler/program.ts'
import { callKernel } from '../../compiler/specialise.ts'
import type { Context, Scalar } from '../../graph/field.ts'
import { simplex3, simplex4, wrappingSimplex2, wrappingSimplex3 } from './float64/simplex.ts'
import { simplex2 } from './float64/simplex2.ts'
import { kernel } from './kernel.ts'
import { type Axes, acrossSlices, allAxes, sliceSeed, spaceAxes, wraps } from './lattice.ts'

/** A triangle's edge, and the height of two rows of them. */
const TRIANGLE_UNITS = [0.816496580927726, Math.SQRT2]

/**
 * Converts 2D axes to `TRIANGLE_UNITS`. The triangles are stretched a little, so that a whole
 * number of them fills the period.
 */
export function onTriangles({ point, period }: Axes): Axes {
  const isOpen = apply('step', period, literal([0, 0]))
  const length = add(period, mul(isOpen, literal(TRIANGLE_UNITS)))
  const units = apply('max', apply('floor', add(div(length, literal(TRIANGLE_UNITS)), 0.5)), 1)
  return { point: mul(point, div(units, length)), period: mul(units, apply('sub', 1, isOpen)) }
}

function usualKernel({ type }: Expr): Fn {
  if (type === 'vec2') return kernel(code2, simplex2, { slope: 7, keepsFullRange: true })
  if (type === 'vec3') return kernel(code3, simplex3, { slope: 12.7, keepsFullRange: true })
  return kernel(code4, simplex4, { slope: 12.7, keepsFullRange: true })
}

function noise(axes: Axes, seed: Expr): Expr {
  if (!wraps(axes)) return call(usualKernel(axes.point), axes.point, seed)
  const isFlat = axes.point.type === 'vec2'
  const { point, period } = isFlat ? onTriangles(axes) : axes
  const fn = isFlat
    ? kernel(wrappingCode2, wrappingSimplex2, { slope: 10.5 })
    : kernel(wrappingCode3, wrappingSimplex3, { slope: 12.8 })
  return callKernel(fn, [point, seed], [period])
}

export function simplexNoise(frequency: Scalar, seed: Expr, context: Context): Expr {
  const axes = allAxes(frequency, context)
  if (axes.point.type !== 'vec4' || !wraps(axes)) return noise(axes, seed)
  if (!context.phase) throw new InputError(`${context.label} cannot wrap in 4D. Use perlin.`)
  const space = spaceAxes(frequency, context)
  return acrossSlices(context, (index) => noise(space, sliceSeed(seed, index)))
}

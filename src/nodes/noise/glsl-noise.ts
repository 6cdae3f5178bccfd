/** The `glslNoise` node, which runs the shaders of the glsl-noise package. */
import classic2 from 'glsl-noise/classic/2d.glsl'
import classic3 from 'glsl-noise/classic/3d.glsl'
import classic4 from 'glsl-noise/classic/4d.glsl'
import periodic2 from 'glsl-noise/periodic/2d.glsl'
import periodic3 from 'glsl-noise/periodic/3d.glsl'
import periodic4 from 'glsl-noise/periodic/4d.glsl'
import simplex2 from 'glsl-noise/simplex/2d.glsl'
import simplex3 from 'glsl-noise/simplex/3d.glsl'
import simplex4 from 'glsl-noise/simplex/4d.glsl'
import { add, apply, call, componentsOf, construct, mul, named } from '../../compiler/build.ts'
import { type Expr, sizeOf } from '../../compiler/program.ts'
import { defineBuiltIn } from '../../graph/define.ts'
import { ownCells } from '../shared/fade.ts'
import { classic, periodic, simplex } from '../shared/float64/glsl-noise.ts'
import { kernel } from '../shared/kernel.ts'
import { acrossSlices, allAxes, FREQUENCY, spaceAxes, wraps } from '../shared/lattice.ts'

// Bounds on the magnitude in 2D, 3D and 4D: the value if every corner had its most favourable
// gradient, and at least 1.
const CUBE_LIMITS = [1, 1.334, 1.724]
const SIMPLEX_LIMITS = [1, 1.039, 1.084]

const VARIANTS = {
  classic: { code: [classic2, classic3, classic4], reference: classic, limits: CUBE_LIMITS },
  periodic: { code: [periodic2, periodic3, periodic4], reference: periodic, limits: CUBE_LIMITS },
  simplex: { code: [simplex2, simplex3, simplex4], reference: simplex, limits: SIMPLEX_LIMITS },
}

/** The package's hash repeats after this many cells. */
const HASH_PERIOD = 289
/**
 * Cells between animation slices. The noise has no seed, so slices are read at distant points
 * instead.
 */
const SLICE_SHIFT = 7.31

function noise(variant: keyof typeof VARIANTS, point: Expr, ...periods: Expr[]): Expr {
  const { code, reference, limits } = VARIANTS[variant]
  const dimensionIndex = sizeOf(point.type) - 2
  const fn = kernel(code[dimensionIndex], reference, {
    ranges: [[-limits[dimensionIndex], limits[dimensionIndex]]],
    slope: 9.4,
    isApproximate: true,
  })
  return named('noise', call(fn, point, ...periods))
}

export const glslNoise = defineBuiltIn({
  name: 'glslNoise',
  description:
    'The glsl-noise package, to match shaders built on it. It has no seed, and repeats every 289 cells.',
  inputs: [],
  options: {
    variant: {
      default: 'classic',
      choices: ['classic', 'simplex', 'periodic'],
      description: "The package's cnoise, snoise or pnoise.",
    },
    frequency: FREQUENCY,
    period: {
      default: 4,
      min: 1,
      max: 289,
      whole: true,
      description: 'Cells after which "periodic" repeats, on every axis.',
    },
  },
  examples: [{}, { variant: 'simplex' }, { variant: 'periodic', period: 3, frequency: 1.5 }],
  jumps: 'Its 3D and 4D simplex have small steps between cells.',
  cells: ownCells,
  lower({ variant, frequency, period }, context) {
    const axes = allAxes(frequency, context)
    if (variant !== 'periodic' && !wraps(axes)) return noise(variant, axes.point)
    if (variant === 'simplex') {
      context.wrap?.through(context, undefined, 'Use the "classic" variant')
      const { point } = spaceAxes(frequency, context)
      return acrossSlices(context, (index) => noise(variant, add(point, mul(index, SLICE_SHIFT))))
    }
    if (variant === 'periodic')
      context.wrap?.through(context, undefined, 'Use the "classic" variant')
    const defaultPeriod = variant === 'periodic' ? context.read(period) : HASH_PERIOD
    const periods = componentsOf(axes.period).map((x) =>
      apply('select', apply('less', 0, x), x, defaultPeriod),
    )
    return noise('periodic', axes.point, construct(...periods))
  },
})

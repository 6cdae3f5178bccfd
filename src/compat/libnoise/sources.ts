/** The source nodes that reproduce libnoise's numbers. All are 3D, and read a missing axis as 0. */

import {
  add,
  apply,
  argument,
  call,
  componentsOf,
  construct,
  isAll,
  literal,
  mul,
  named,
  resize,
  sub,
  swizzle,
  zero,
} from '../../compiler/build.ts'
import type { Expr, Fn } from '../../compiler/program.ts'
import { defineBuiltIn } from '../../graph/define.ts'
import type { Context, Scalar } from '../../graph/field.ts'
import { ownCells } from '../../nodes/shared/fade.ts'
import { eased } from '../../nodes/shared/hashing.ts'
import {
  acrossSlices,
  FREQUENCY,
  QUALITY,
  SEED,
  seedOf,
  sliceSeed,
} from '../../nodes/shared/lattice.ts'
import { searchCells } from '../../nodes/shared/sites.ts'
import { gradientAt, hashAhead, hashOfCell, valueAt } from './lattice.ts'
import { GRADIENT_SCALE, gradientNoise, SEED_STEP } from './reference.ts'

type Quality = (typeof QUALITY.choices)[number]

const OPTIONS = {
  seed: SEED,
  frequency: FREQUENCY,
  quality: { ...QUALITY, default: 'cubic', description: "libnoise's fast, standard and best." },
} as const

/**
 * Tests whether a coordinate is 0 at every sample, as on a plane. Half the corners then have no
 * weight, and can be skipped.
 */
function isAlwaysZero(value: Expr, axis: number): boolean {
  const component = value.type === 'float' ? value : componentsOf(value)[axis]
  if (value.op === 'mul') return value.args.some((factor) => isAlwaysZero(factor, axis))
  return isAll(component, 0)
}

/**
 * Lowers what the three sources share: the scaled 3D point, the seed, and which axes are always 0.
 */
function source(
  args: { seed: Scalar; frequency: Scalar },
  context: Context,
  noise: (point: Expr, seed: Expr, isFlat: boolean[]) => Expr,
): Expr {
  context.wrap?.through(context)
  const point = resize(mul(context.point, context.read(args.frequency)), 3)
  const isFlat = [0, 1, 2].map((axis) =>
    axis < componentsOf(context.point).length ? isAlwaysZero(context.point, axis) : true,
  )
  return named(
    'noise',
    acrossSlices(context, (index) =>
      noise(point, sliceSeed(seedOf(args.seed, context), index), isFlat),
    ),
  )
}

/** Interpolates `corner` over the corners of the point's cell, skipping the flat axes. */
function blendCorners(
  point: Expr,
  seed: Expr,
  quality: Quality,
  isFlat: boolean[],
  corner: (hash: Expr, offset: Expr) => Expr,
): Expr {
  const hash = hashOfCell(named('cell', apply('floor', point)), seed)
  const inCell = named('f', apply('fract', point))
  function blend(axis: number, ahead: number[]): Expr {
    if (axis < 0) return corner(hashAhead(hash, ahead), sub(inCell, literal(ahead)))
    const near = blend(axis - 1, ahead)
    if (isFlat[axis]) return near
    return named(
      'side',
      apply(
        'mix',
        near,
        blend(axis - 1, ahead.with(axis, 1)),
        eased(componentsOf(inCell)[axis], quality),
      ),
    )
  }
  return blend(2, [0, 0, 0])
}

const gradientKernels = new Map<string, Fn>()

function gradientKernel(quality: Quality, isFlat: boolean[]): Fn {
  const key = `${quality} ${isFlat}`
  if (!gradientKernels.has(key)) {
    const point = argument('vec3', 'p')
    const seed = argument('uint', 'seed')
    const axes = [0, 1, 2].filter((axis) => !isFlat[axis] || isFlat.every(Boolean))
    const sum = blendCorners(point, seed, quality, isFlat, (hash, offset) =>
      apply('dot', swizzle(gradientAt(hash), axes), swizzle(offset, axes)),
    )
    gradientKernels.set(key, {
      name: 'libnoiseGradient',
      params: [point, seed],
      result: mul(sum, GRADIENT_SCALE),
      kernel: {
        reference: gradientNoise,
        settings: [QUALITY.choices.indexOf(quality)],
        ranges: [[-1.836, 1.836]],
        slope: 6,
      },
    })
  }
  return gradientKernels.get(key) as Fn
}

export const libnoiseGradient = defineBuiltIn({
  name: 'libnoiseGradient',
  description:
    "One octave of libnoise's gradient noise, within ±1.836. Beyond 2³⁰ cells only the CPU folds as libnoise does.",
  inputs: [],
  options: OPTIONS,
  examples: [{ seed: 5 }],
  cells: ownCells,
  lower: (args, context) =>
    source(args, context, (point, seed, isFlat) =>
      call(gradientKernel(args.quality, isFlat), point, seed),
    ),
})

export const libnoiseValue = defineBuiltIn({
  name: 'libnoiseValue',
  description: "libnoise's value noise, in [-1, 1].",
  inputs: [],
  options: OPTIONS,
  examples: [{ frequency: 2 }],
  cells: ownCells,
  lower: (args, context) =>
    source(args, context, (point, seed, isFlat) =>
      blendCorners(point, seed, args.quality, isFlat, valueAt),
    ),
})

export const libnoiseVoronoi = defineBuiltIn({
  name: 'libnoiseVoronoi',
  description: "libnoise's Voronoi module. It searches 125 sites, so prefer cellular for new work.",
  inputs: [],
  options: {
    seed: SEED,
    frequency: FREQUENCY,
    displacement: { default: 1, description: "Multiplies each cell's random value." },
    distance: { default: false, description: 'Adds √3 × the distance to the site, less 1.' },
  },
  examples: [{ distance: true, displacement: 0.4 }],
  jumps: 'It switches at each border.',
  cells: ownCells,
  lower: (args, context) =>
    source(args, context, (point, seed) => {
      const cell = named('cell', apply('floor', point))
      const inCell = named('f', apply('fract', point))
      const hash = hashOfCell(cell, seed)
      // libnoise puts a whole coordinate of 0 or less in the cell below.
      const start = componentsOf(
        named(
          'first',
          sub(-2, mul(apply('step', inCell, zero('vec3')), apply('step', point, zero('vec3')))),
        ),
      )
      const best = searchCells(
        3,
        5,
        context.label,
        { nearest: literal(1e9), home: zero('vec3') },
        (steps, found) => {
          const ahead = steps.map((step, axis) => named('ahead', add(step, start[axis])))
          const siteHash = named('own', hashAhead(hash, ahead))
          const scatter = named(
            'scatter',
            construct(...[0, 1, 2].map((lane) => valueAt(add(siteHash, lane * SEED_STEP)))),
          )
          const toSite = named('toSite', sub(add(construct(...ahead), scatter), inCell))
          const squaredDistance = named('squared', apply('dot', toSite, toSite))
          const home = add(construct(...ahead), apply('floor', scatter))
          return {
            nearest: apply('min', squaredDistance, found.nearest),
            home: apply('select', apply('less', squaredDistance, found.nearest), home, found.home),
          }
        },
      )
      const value = valueAt(
        hashAhead(hashOfCell(cell, literal(0, 'uint')), componentsOf(best.home)),
      )
      const shifted = mul(value, context.read(args.displacement))
      // A corner's own site is never more than 1.5 away along any axis.
      const distance = apply('sqrt', mul(apply('clamp', best.nearest, 0, 6.75), 3))
      return args.distance ? add(shifted, sub(distance, 1)) : shifted
    }),
})

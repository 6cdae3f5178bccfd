/**
 * Masks computed from heights: slope, curvature, ambient occlusion and shadow. Over georeferenced
 * land, their distances are in metres.
 */
import {
  add,
  apply,
  componentsOf,
  construct,
  div,
  literal,
  mul,
  named,
  resize,
  sub,
} from '../../compiler/build.ts'
import { type Expr, sizeOf } from '../../compiler/program.ts'
import { FAR } from '../../compiler/sentinels.ts'
import { defineBuiltIn } from '../../graph/define.ts'
import type { Context, Scalar } from '../../graph/field.ts'
import { groundOf } from '../../graph/ground.ts'
import { exactSlopes, groundSlopes, HEIGHT, HILLS, METHOD, SOURCE } from '../filters/gradient.ts'
import { angleOf, cosineAndSine } from '../shared/angles.ts'
import { compassOf } from '../shared/compass.ts'
import { shiftedTo } from '../shared/moves.ts'
import { overRows } from '../shared/rows.ts'

const reachOption = (what: string, units: number, samples: number) =>
  ({
    default: null,
    min: 1e-12,
    description: `${what} Default: ${units}, or over georeferenced land ${samples} of its samples.`,
  }) as const

/** Reads the heights around the point, out to a distance `reach`. */
interface Neighbourhood {
  readonly reach: Expr
  /** Returns how far the land at `offset`, in multiples of `reach`, lies above this point. */
  riseAt(offset: Expr): Expr
}

function neighbourhoodOf(
  { source, height }: { source: Scalar; height: Scalar },
  requestedReach: Scalar | null,
  [units, samples]: readonly number[],
  context: Context,
): Neighbourhood {
  const { point, read } = context
  const ground = groundOf(source)
  const reach = read(requestedReach ?? (ground ? samples * ground.resolution : units))
  const step = div(reach, literal(ground?.metres ?? [1, 1]))
  const compass = compassOf(context)
  function riseAt(offset: Expr): Expr {
    const flat = mul(offset, step)
    const direction = compass
      ?.map((axis, index) => mul(axis, componentsOf(flat)[index]))
      .reduce(add)
    const beside = named('beside', add(point, direction ?? resize(flat, sizeOf(point.type))))
    return mul(sub(read(source, shiftedTo(beside, context)), read(source)), read(height))
  }
  return { reach, riseAt }
}

/**
 * Returns the 2D vector at an angle in turns. It is rounded, since JavaScript runtimes may differ
 * in the last bit of `Math.sin`.
 */
const towards = (turns: number, length = 1): number[] =>
  [Math.cos, Math.sin].map((wave) => Number((length * wave(2 * Math.PI * turns)).toFixed(9)))

const upTo = (length: number): number[] => Array.from({ length }, (_, index) => index)

export const slope = defineBuiltIn({
  name: 'slope',
  description: 'The steepness in degrees, from 0 to 90.',
  hints: { words: 'mask steepness angle cliff rock', isMask: true },
  inputs: [SOURCE],
  options: { height: HEIGHT, ...METHOD },
  examples: [{ source: HILLS, height: 0.5 }],
  jumps: 'It jumps at a crease.',
  moves: 'near',
  exactSlopes,
  unit: () => 'ratio',
  lower(args, context) {
    const rise = apply(
      'length',
      mul(construct(...groundSlopes(args, context)), context.read(args.height)),
    )
    return apply('clamp', angleOf(construct(1, rise)), 0, 90)
  },
})

/** A default reach is given twice: in units, and in samples of georeferenced land. */
const CURVATURE_REACH = [0.02, 2] as const

export const curvature = defineBuiltIn({
  name: 'curvature',
  description:
    'How the land bends: positive on ridges and peaks, negative in valleys, and 0 on a plane. It is the negated Laplacian.',
  hints: { words: 'mask convexity concavity cavity', isMask: true },
  inputs: [SOURCE],
  options: {
    radius: reachOption('Bends that are finer than this are passed over.', ...CURVATURE_REACH),
    height: HEIGHT,
  },
  examples: [{ source: HILLS, radius: 0.3 }],
  moves: 'near',
  unit: () => 'ratio',
  lower(args, context) {
    const { reach, riseAt } = neighbourhoodOf(args, args.radius, CURVATURE_REACH, context)
    const ring = upTo(8).map((index) => towards(index / 8))
    const [sum] = overRows(ring, context, [literal(0)], ([offset], [accumulated]) => [
      add(accumulated, riseAt(offset)),
    ])
    return div(mul(sum, -4 / ring.length), mul(reach, reach))
  },
})

const OCCLUSION_REACH = [0.15, 16] as const
/** How many directions ambient occlusion searches for the horizon. */
const DIRECTIONS = 12
/** How many heights it reads in each direction. */
const STEPS = 4

/**
 * Returns a row for each height to read: the offset, its length, and 1 if it is the last of its
 * direction. Neighbouring directions are staggered, to cover the distances in between.
 */
const rays = (): number[][] =>
  upTo(DIRECTIONS).flatMap((direction) =>
    upTo(STEPS).map((step) => {
      const share = (step + 1 - (direction % 3) / 3 / 2) / STEPS
      const length = share * Math.sqrt(share)
      return [...towards((direction + 0.5) / DIRECTIONS, length), length, +(step === STEPS - 1)]
    }),
  )

export const ambientOcclusion = defineBuiltIn({
  name: 'ambientOcclusion',
  description:
    "The share of the sky's light that reaches the land: 1 on a plain or a peak, and less in hollows.",
  hints: { words: 'mask ao occlusion', isMask: true },
  inputs: [SOURCE],
  options: {
    radius: reachOption('How far away land can hide the sky.', ...OCCLUSION_REACH),
    height: HEIGHT,
  },
  examples: [{ source: HILLS, radius: 0.8 }],
  moves: 'near',
  unit: () => 'ratio',
  lower(args, context) {
    const { reach, riseAt } = neighbourhoodOf(args, args.radius, OCCLUSION_REACH, context)
    const [open] = overRows(rays(), context, [literal(0), literal(0)], ([ray], [sum, steepest]) => {
      const [x, y, length, isLast] = componentsOf(ray)
      const horizon = named(
        'horizon',
        apply('max', steepest, div(riseAt(construct(x, y)), mul(length, reach))),
      )
      // The light that reaches level ground is the squared cosine of the horizon's angle.
      return [add(sum, div(isLast, add(1, mul(horizon, horizon)))), mul(horizon, sub(1, isLast))]
    })
    return apply('clamp', div(open, DIRECTIONS), 0, 1)
  },
})

const SHADOW_REACH = [1, 128] as const

export const shadow = defineBuiltIn({
  name: 'shadow',
  description:
    'Whether a distant light reaches the land: 1 where it does, and 0 where other land is in the way.',
  hints: { words: 'mask sun light', isMask: true },
  inputs: [SOURCE],
  options: {
    azimuth: {
      default: 225,
      description: 'Where the light is, in degrees from x towards y, as for hillshade.',
      hints: { span: [0, 360] },
    },
    elevation: {
      default: 30,
      description: 'Its height above the plane, in degrees.',
      hints: { span: [0, 90] },
    },
    softness: {
      default: 2,
      min: 0.001,
      description: "The light's radius, in degrees.",
      hints: { span: [0.1, 45], isLogarithmic: true },
    },
    distance: reachOption('The longest shadow.', ...SHADOW_REACH),
    steps: {
      default: 48,
      min: 1,
      max: 512,
      whole: true,
      fixed: true,
      description: 'How often the land is read along the way.',
      hints: { isRare: true },
    },
    height: HEIGHT,
  },
  examples: [{ source: HILLS, softness: 40, steps: 3, elevation: 20 }],
  moves: 'near',
  unit: () => 'ratio',
  lower(args, context) {
    const { read } = context
    const { reach, riseAt } = neighbourhoodOf(args, args.distance, SHADOW_REACH, context)
    const direction = named('way', construct(...cosineAndSine(read(args.azimuth))))
    const shares = upTo(args.steps).map((step) => (step + 1) / args.steps)
    const lengths = shares.map((share) => [share * Math.sqrt(share)])
    const [steepest] = overRows(lengths, context, [literal(-FAR)], ([length], [accumulated]) => [
      apply('max', accumulated, div(riseAt(mul(direction, length)), mul(length, reach))),
    ])
    const clearance = named('clearance', sub(read(args.elevation), angleOf(construct(1, steepest))))
    return apply('smoothstep', -1, 1, div(clearance, read(args.softness)))
  },
})

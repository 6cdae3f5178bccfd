/**
 * The `gullies` node, which measures its source's slope and cuts the pattern of `stripes.ts` along
 * it.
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
import { defineBuiltIn } from '../../graph/define.ts'
import { isNode, type Scalar } from '../../graph/field.ts'
import { unmovedNodesOf } from '../../graph/unmoved.ts'
import { HILLS, SOURCE } from '../filters/gradient.ts'
import { boundsOf, type Picture } from '../images/sampling.ts'
import { cross } from '../shared/compass.ts'
import { SEED, seedOf, spaceAxes } from '../shared/lattice.ts'
import { shiftedTo } from '../shared/moves.ts'
import { quarterTurn, stripes } from './stripes.ts'

/**
 * How far to either side the slope is measured, in cells. It is wide, so that the source's finer
 * detail does not deflect the gullies.
 */
const SLOPE_SPAN = 0.6

/**
 * The greatest depth, as a fraction of the relief over that span. It is seldom reached, but gives
 * the node a finite range.
 */
const MAX_RELATIVE_DEPTH = 0.3

const FREQUENCY = 6

/** Whether the source holds a heightmap whose samples are a unit apart, or more. */
const readsWideHeightmap = (source: Scalar): boolean =>
  isNode(source) &&
  unmovedNodesOf(source).some(({ type, args }) => {
    const picture = args as unknown as Picture
    const [x0, , x1] = type.ground ? boundsOf(picture) : []
    return Math.abs(x1 - x0) >= picture.pixels?.width - 1
  })

export const gullies = defineBuiltIn({
  name: 'gullies',
  description:
    'Cuts branching gullies that run downhill. It needs no simulation, so it suits endless worlds, planets and close-ups.',
  hints: { words: 'erosion ravine fluvial stream' },
  inputs: [SOURCE],
  options: {
    frequency: {
      default: FREQUENCY,
      min: 1e-12,
      fixed: true,
      description: 'The first gullies in a unit of length.',
      hints: { span: [0.5, 100], isLogarithmic: true },
    },
    strength: {
      default: 1,
      description: 'The steepness of their sides, over that of the slope.',
      hints: { span: [0, 3] },
    },
    octaves: {
      default: 5,
      min: 1,
      max: 12,
      whole: true,
      fixed: true,
      description: 'How often they branch.',
    },
    persistence: {
      default: 0.7,
      description: "Each octave's steepness over the one before.",
      hints: { span: [0, 1] },
    },
    seed: SEED,
  },
  examples: [{ source: HILLS, frequency: 2, octaves: 2 }],
  notes: ({ source, frequency }) =>
    frequency === FREQUENCY && readsWideHeightmap(source)
      ? [
          `The gullies are 1/${FREQUENCY} of a unit apart, too fine to show on this heightmap. Give a frequency of about one in ten of its samples.`,
        ]
      : [],
  moves: 'near',
  lower(args, context) {
    const { read, up, footprint } = context
    const size = up && context.point.type === 'vec3' ? 3 : 2
    const axes = spaceAxes(args.frequency, context)
    const here = read(args.source)
    // Read the source ahead of and behind the point, along each axis.
    const pairs = [0, 1, 2].slice(0, size).map((axis) =>
      [1, -1].map((sign) => {
        const step = componentsOf(context.point).map((_, index) =>
          index === axis ? (sign * SLOPE_SPAN) / args.frequency : 0,
        )
        return named(
          'beside',
          read(args.source, shiftedTo(add(context.point, literal(step)), context)),
        )
      }),
    )
    const [lowest, highest] = (['min', 'max'] as const).map((op) =>
      pairs.flat().reduce((a, b) => apply(op, a, b), here),
    )
    const relief = named('relief', apply('max', sub(highest, lowest), 0))
    const rise = construct(
      ...pairs.map(([ahead, behind]) => div(sub(ahead, behind), 2 * SLOPE_SPAN)),
    )
    const slope = named(
      'slope',
      up && size === 3 ? sub(rise, mul(up, apply('dot', rise, up))) : rise,
    )
    const cut = stripes({
      point: resize(axes.point, size),
      period: resize(axes.period, size),
      slope,
      // On a crest or a saddle the land bends more than it slopes.
      least: add(mul(relief, 0.15), 1e-15),
      across: up && size === 3 ? (vector) => cross(up, vector) : quarterTurn,
      seed: seedOf(args.seed, context),
      octaves: args.octaves,
      persistence: read(args.persistence),
      footprint: footprint && mul(footprint, args.frequency),
      owner: context.label,
    })
    const maxDepth = mul(relief, MAX_RELATIVE_DEPTH)
    return add(
      here,
      mul(apply('clamp', cut, apply('neg', maxDepth), maxDepth), read(args.strength)),
    )
  },
})

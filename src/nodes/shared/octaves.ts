/** The loop that every fractal shares. */

import {
  add,
  apply,
  convert,
  div,
  isAll,
  isLiteral,
  literal,
  mul,
  named,
  resize,
  sub,
  zero,
} from '../../compiler/build.ts'
import { OpenLoop, resultOf } from '../../compiler/loops.ts'
import { type Expr, sizeOf } from '../../compiler/program.ts'
import { FAR } from '../../compiler/sentinels.ts'
import type { CellGauge } from '../../graph/field.ts'
import {
  type Changes,
  type Context,
  isNode,
  type Move,
  type Scalar,
  type Value,
} from '../../graph/field.ts'
import { isParam } from '../../graph/inputs.ts'
import { coarsestFrequency, visibility } from './fade.ts'
import { FREQUENCY, SEED } from './lattice.ts'

const MAX_OCTAVES = 30
/**
 * Each octave's shift along each axis, in cells. The values are far from whole numbers and from
 * each other, so that no two octaves' lattices line up.
 */
const OCTAVE_SHIFT = [12.618, 7.414, 9.732, 5.236]
/** Large odd steps, so that no octave has the seed of a neighbouring world or of a nested octave. */
const SEED_PER_OCTAVE = 1013904223
const SEED_PER_NESTING = 1664525

export const STEP = {
  name: 'step',
  kind: 'vector',
  optional: true,
  description: 'Moves the point between octaves: a transform of position().',
} as const

export const OCTAVE_OPTIONS = {
  octaves: {
    default: 6,
    min: 1,
    max: MAX_OCTAVES,
    description: 'How many copies. A fraction fades the last one in.',
    hints: { span: [1, 16] },
  },
  frequency: FREQUENCY,
  lacunarity: {
    default: 2,
    description: "Each octave's frequency over the one before.",
    hints: { span: [1, 4] },
  },
  persistence: {
    default: 0.5,
    description: "Each octave's amplitude over the one before. Higher is rougher.",
    hints: { span: [0, 1] },
  },
  normalize: {
    default: true,
    description: "Divides by the amplitudes' sum, to keep the range.",
    hints: { isRare: true },
  },
  reseed: {
    default: true,
    description: 'Gives each octave its own seed.',
    hints: { isRare: true },
  },
  seedStep: {
    ...SEED,
    default: SEED_PER_OCTAVE,
    fixed: true,
    description: 'What reseeding adds each time.',
    hints: { isRare: true },
  },
  shift: {
    default: true,
    description: 'Moves each octave, so that lattices do not line up.',
    hints: { isRare: true },
  },
} as const

export interface OctaveArgs {
  readonly source: Value
  readonly octaves: Scalar
  readonly frequency: Scalar
  readonly lacunarity: Scalar
  readonly persistence: Scalar
  readonly normalize: boolean
  readonly reseed: boolean
  readonly seedStep: number
  readonly shift: boolean
  readonly step?: Value
}

/** The `cells` of a fractal's record: the frequency of its first octave. */
export function firstOctaveCells(
  { source, frequency }: Pick<OctaveArgs, 'source' | 'frequency'>,
  { coarsest, steady }: CellGauge,
): Expr {
  return mul(steady(frequency) ?? 1, coarsest(source) ?? 1)
}

const variesInSpace = (setting: Scalar): boolean => isNode(setting) && !isParam(setting)

/**
 * An open loop over the octaves, with the state that each octave's point and weight are computed
 * from.
 */
export class Octaves extends OpenLoop {
  /** The octave's amplitude, before a fractional count or fading reduces it. */
  readonly amplitude: Expr
  /** The amplitude, reduced for the last octave of a fractional count. */
  readonly weight: Expr
  readonly frequency: Expr
  readonly number = convert('float', this.index)
  /** The number of iterations: the octave count, rounded up. */
  readonly iterations: Expr

  constructor(
    { octaves, frequency, lacunarity, persistence }: OctaveArgs,
    { read, label, name }: Context,
  ) {
    const count = read(octaves)
    const greatest = isLiteral(count)
      ? count.data[0]
      : (((isParam(octaves) ? octaves.args.max : null) as number | null) ?? MAX_OCTAVES)
    const limit = Math.max(1, Math.min(Math.ceil(greatest), MAX_OCTAVES))
    super({ limit, owner: label }, name)
    const clampedCount = named('octaves', apply('clamp', count, 1, limit))
    this.frequency = this.carry('frequency', read(frequency), (f) => mul(f, read(lacunarity)))
    this.amplitude = this.carry('amplitude', literal(1), (a) => mul(a, read(persistence)))
    const fraction =
      isLiteral(count) && greatest === limit
        ? 1
        : apply('clamp', sub(clampedCount, this.number), 0, 1)
    this.weight = named('weight', mul(this.amplitude, fraction))
    this.iterations = convert('int', apply('neg', apply('floor', apply('neg', clampedCount))))
  }
}

/** Returns the environment in which the loop's current octave reads its source. */
function octaveEnvironment(loop: Octaves, args: OctaveArgs, context: Context): Changes & Move {
  const { point, seed, phase, cycle, footprint, wrap, read } = context
  const shifted = (value: Expr, step: Expr): Expr =>
    args.shift ? add(value, mul(loop.number, step)) : value
  const quickened = (name: string, first: Expr): Expr =>
    loop.carry(name, first, (value) => mul(value, read(args.lacunarity)))
  const octaveSeed = add(
    mul(seed, SEED_PER_NESTING),
    mul(convert('uint', loop.index), args.seedStep | 0),
  )
  const { step, frequency, lacunarity } = args
  const size = sizeOf(point.type)
  const scaled = step
    ? loop.carry('point', mul(point, read(frequency)), (last) =>
        mul(resize(read(step, { point: last, footprint, wrap }), size), read(lacunarity)),
      )
    : mul(point, loop.frequency)
  return {
    wrap,
    ...wrap?.octaves(context, frequency, lacunarity, loop.loop.limit, (first) =>
      quickened('repeats', first),
    ),
    point: named('point', shifted(scaled, resize(literal(OCTAVE_SHIFT), size))),
    seed: args.reseed ? named('seed', octaveSeed) : seed,
    phase: phase && shifted(quickened('phase', phase), literal(OCTAVE_SHIFT[3])),
    cycle: cycle && quickened('cycle', cycle),
    footprint: footprint && mul(footprint, apply('abs', loop.frequency)),
  }
}

/**
 * Sums a term for each octave; by default the term is the source. `isOwnValue` says that the sum is
 * the node's value, so that faded octaves can be replaced by the node's average.
 */
export function sumOctaves(
  args: OctaveArgs,
  context: Context,
  term = (octave: Changes & Move, _: Octaves): Expr => context.read(args.source, octave),
  isOwnValue = true,
): Expr {
  const { footprint, read } = context
  const gain = read(args.persistence)
  const isPositive = isLiteral(gain) && gain.data[0] >= 0
  const cellsPerSample = footprint && mul(footprint, coarsestFrequency(args.source, context))
  const shown = ({ frequency }: Octaves): Expr =>
    cellsPerSample ? named('shown', visibility(mul(cellsPerSample, frequency))) : literal(1)
  const sumOf = (loop: Octaves, name: string, value: Expr): Expr =>
    loop.carry(name, zero(value.type), (sum) => add(sum, value))
  const size = ({ weight }: Octaves): Expr => (isPositive ? weight : apply('abs', weight))

  // Faded octaves are skipped but still count in the total weight, so a separate loop surveys all
  // the weights.
  const survey = new Octaves(args, context)
  const loop = footprint ? new Octaves(args, context) : survey
  const value = term(octaveEnvironment(loop, args, context), loop)
  const sum = sumOf(loop, 'sum', mul(mul(loop.weight, shown(loop)), value))
  const total = sumOf(survey, 'total', size(survey))
  const hidden = sumOf(survey, 'hidden', mul(size(survey), sub(1, shown(survey))))
  // The number of octaves up to the last visible one, where the main loop stops.
  const needed = survey.carry('needed', literal(0), (count) =>
    apply(
      'select',
      apply('less', 0, mul(size(survey), shown(survey))),
      add(survey.number, 1),
      count,
    ),
  )
  // Track the extremes of the terms, for the clamp at the end.
  const signed = isPositive
    ? value
    : apply('select', apply('less', loop.amplitude, 0), apply('neg', value), value)
  const [least, greatest] = (['min', 'max'] as const).map((op) => {
    const first = resize(literal(op === 'min' ? FAR : -FAR), sizeOf(value.type), true)
    return loop.carry(op === 'min' ? 'least' : 'most', first, (extreme) =>
      apply(op, extreme, signed),
    )
  })
  const surveyed = survey.close(survey.iterations)
  const done = footprint ? loop.close(convert('int', resultOf(needed, surveyed))) : surveyed

  const divisor = resultOf(total, surveyed)
  const result = args.normalize
    ? named('layered', div(resultOf(sum, done), divisor))
    : resultOf(sum, done)
  if (footprint && isOwnValue) {
    // Replace the faded octaves by their average, so that the land neither rises nor sinks.
    const average = context.average()
    return isAll(average, 0)
      ? result
      : add(result, mul(average, div(resultOf(hidden, surveyed), divisor)))
  }
  if (!args.normalize || ![args.octaves, args.persistence].some(variesInSpace)) return result
  // A weighted mean lies between its extreme terms. The clamp changes no value; it tells the range
  // pass so.
  return apply('clamp', result, resultOf(least, done), resultOf(greatest, done))
}

/** What the noise sources share: seeds, and the way from an environment to a point of their lattice. */

import { checkNumber, roundsDownSafely } from '../../base/checks.ts'
import { InputError } from '../../base/errors.ts'
import {
  add,
  apply,
  construct,
  convert,
  div,
  isLiteral,
  literal,
  mul,
  named,
  resize,
  zero,
} from '../../compiler/build.ts'
import { type Expr, sizeOf } from '../../compiler/program.ts'
import { GREATEST_SEED, SEED_REMEDY } from '../../graph/check-arguments.ts'
import type { Context, Scalar } from '../../graph/field.ts'

const SEED_PER_SLICE = 747796405

export const SEED = {
  default: 0,
  min: -2147483648,
  max: GREATEST_SEED,
  whole: true,
  remedy: SEED_REMEDY,
  description: 'Each seed gives another, unrelated world.',
  hints: { span: [0, 100] },
} as const

export const FREQUENCY = {
  default: 1,
  description: 'Cells per unit of length. Higher makes smaller features.',
  hints: { span: [0.02, 200], isLogarithmic: true },
} as const

export const QUALITY = {
  default: 'quintic',
  choices: ['linear', 'cubic', 'quintic'],
  description: 'How cells are blended. Linear leaves creases, and cubic shows in lighting.',
  hints: { isRare: true },
} as const

export function seedOf(seed: Scalar, context: Context): Expr {
  const given = context.read(seed)
  // With the time folded in, a seed that follows it is a constant too, and is meant to be rounded.
  if (isLiteral(given) && !isLiteral(context.time) && !roundsDownSafely(given.data[0]))
    checkNumber(`The seed of ${context.label}`, given.data[0], SEED)
  const own = add(convert('uint', apply('floor', given)), context.seed)
  return typeof seed === 'number' ? own : named('seed', own)
}

/** In cells. An axis whose period is 0 does not wrap. */
export interface Axes {
  readonly point: Expr
  readonly period: Expr
}

export const wraps = ({ period }: Axes): boolean =>
  period.op !== 'literal' || period.data.some(Boolean)

export function spaceAxes(frequency: Scalar, context: Context): Axes {
  const point = mul(context.point, context.read(frequency))
  return { point, period: context.wrap?.cells(frequency, context) ?? zero(point.type) }
}

/** A loop is stretched to a whole number of cells, and to at least `least`. */
function timeAxis(phase: Expr, { cycle }: Context, least: number): Axes {
  if (!cycle) return { point: phase, period: literal(0) }
  const length = named('cells', apply('abs', cycle))
  const period = named('cellsPerLoop', apply('max', apply('floor', add(length, 0.5)), least))
  const stretch = apply('select', apply('less', 0, length), div(period, length), 1)
  return { point: named('alongLoop', mul(phase, stretch)), period }
}

/** The axes of space, then that of `animate` if there is one. */
export function allAxes(frequency: Scalar, context: Context): Axes {
  const space = spaceAxes(frequency, context)
  if (!context.phase) return space
  if (sizeOf(space.point.type) === 4) {
    throw new InputError(`${context.label} is animated in 4D, which makes five axes. Drop one.`)
  }
  const time = timeAxis(context.phase, context, 1)
  return { point: construct(space.point, time.point), period: construct(space.period, time.period) }
}

/** Animates a source that has no axis to spare, by blending between numbered slices. */
export function acrossSlices(context: Context, slice: (index: Expr) => Expr): Expr {
  if (!context.phase) return slice(literal(0))
  const time = timeAxis(context.phase, context, 2)
  const [earlier, later] = [0, 1].map((ahead) => {
    const index = add(apply('floor', time.point), ahead)
    return slice(wraps(time) ? apply('floor', apply('mod', add(index, 0.5), time.period)) : index)
  })
  const share = named('share', apply('smoothstep', 0, 1, apply('fract', time.point)))
  return apply('mix', earlier, later, share)
}

/** For a source of two or three axes. It ignores a fourth of space, and blends slices for one of time. */
export function inThreeAxes(
  frequency: Scalar,
  seed: Scalar,
  context: Context,
  noise: (axes: Axes, seed: Expr) => Expr,
): Expr {
  const word = seedOf(seed, context)
  if (context.point.type === 'vec2') return noise(allAxes(frequency, context), word)
  const { point, period } = spaceAxes(frequency, context)
  const axes = { point: resize(point, 3), period: resize(period, 3) }
  return acrossSlices(context, (index) => noise(axes, sliceSeed(word, index)))
}

export const sliceSeed = (seed: Expr, index: Expr): Expr =>
  add(seed, mul(convert('uint', index), SEED_PER_SLICE))

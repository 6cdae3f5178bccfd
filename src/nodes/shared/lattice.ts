/**
 * What the noise nodes share: their options, their seeds, and the mapping from an environment to a
 * point of their lattice.
 */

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

/** A large odd step between the seeds of an animation's slices. */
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

/** Returns a node's seed plus the environment's seed offset, as a 32-bit word. */
export function seedOf(seed: Scalar, context: Context): Expr {
  const seedValue = context.read(seed)
  // When the time is a constant, a seed that depends on it is one too. That seed is meant to be
  // rounded, so it is not checked.
  if (isLiteral(seedValue) && !isLiteral(context.time) && !roundsDownSafely(seedValue.data[0]))
    checkNumber(`The seed of ${context.label}`, seedValue.data[0], SEED)
  const offsetSeed = add(convert('uint', apply('floor', seedValue)), context.seed)
  return typeof seed === 'number' ? offsetSeed : named('seed', offsetSeed)
}

/**
 * A point of a lattice and the lattice's period, both in cells. An axis whose period is 0 does not
 * wrap.
 */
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

/**
 * Returns the axis of time. A loop is stretched to a whole number of cells, at least `minCells`.
 */
function timeAxis(phase: Expr, { cycle }: Context, minCells: number): Axes {
  if (!cycle) return { point: phase, period: literal(0) }
  const length = named('cells', apply('abs', cycle))
  const period = named('cellsPerLoop', apply('max', apply('floor', add(length, 0.5)), minCells))
  const stretch = apply('select', apply('less', 0, length), div(period, length), 1)
  return { point: named('alongLoop', mul(phase, stretch)), period }
}

/** Returns the axes of space, followed by the axis of time under `animate`. */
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

/**
 * Lowers a noise that has at most three axes. It ignores a fourth axis of space, and blends slices
 * if time would be the fourth.
 */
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

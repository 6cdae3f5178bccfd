/**
 * Carries a `tileable` period down through transforms and octaves. Where the period cannot be kept,
 * the error suggests a value that would work.
 */

import { InputError } from '../../base/errors.ts'
import { add, apply, literal, mul } from '../../compiler/build.ts'
import { type Expr, sizeOf } from '../../compiler/program.ts'
import type { Context, Environment, Scalar, Wrap } from '../../graph/field.ts'

const isWhole = (x: number): boolean => Math.abs(x - Math.round(x)) <= 1e-9 * Math.abs(x)
/** Rounds away floating-point noise, for keys and messages. */
const short = (x: number): number => Number(x.toPrecision(12))

/**
 * Returns the greatest length that divides each of `lengths`, by Euclid's algorithm with a
 * tolerance.
 */
function commonMeasure(lengths: readonly number[]): number {
  const tolerance = 1e-7 * Math.max(...lengths.map(Math.abs))
  const gcd = (a: number, b: number): number =>
    b <= tolerance ? a : gcd(b, Math.abs(a - b * Math.round(a / b)))
  return short(lengths.map(Math.abs).reduce(gcd, 0))
}

function refuse(label: string, problem: string, remedy?: string): never {
  const fade = 'give tileable the method "crossFade".'
  throw new InputError(
    `${label} cannot be tiled exactly: ${problem}. ${remedy ? `${remedy}, or ${fade}` : `Instead, ${fade}`}`,
  )
}

/** Returns a setting that is a plain number, and throws if it is a param or a field. */
function plainNumber(context: Context, name: string, value: Scalar): number {
  return typeof value === 'number'
    ? value
    : refuse(context.label, `its ${name} can change`, 'Make it a plain number')
}

/** The setting that last scaled the period, which an error tells the user to change. */
interface Scaling {
  readonly label: string
  readonly option: string
  readonly value: number
}

/** Builds the `Wrap` for a period on each axis. */
function wrapOf(periods: readonly number[], scaling: Scaling): Wrap {
  const periodsAt = ({ point }: Context): number[] =>
    [...periods, 0, 0, 0].slice(0, sizeOf(point.type))
  const lastScaling = (context: Context, option: string, value: number): Scaling =>
    Math.abs(value) === 1 ? scaling : { label: context.label, option, value }

  return {
    key: `${periods}`,

    cells(frequency, context) {
      const unit = commonMeasure(periodsAt(context))
      const factor = unit ? Math.abs(plainNumber(context, 'frequency', frequency)) : 0
      if (!isWhole(unit * factor)) {
        const { label, option, value } = lastScaling(context, 'frequency', frequency as number)
        const nearest = short((value * Math.max(1, Math.round(unit * factor))) / (unit * factor))
        const cells = periodsAt(context)
          .map((period) => short(period * factor))
          .join(' by ')
        refuse(
          label,
          `with a ${option} of ${value}, the period holds ${cells} cells of ${context.label}`,
          `Make it ${nearest}`,
        )
      }
      const cells = literal(periodsAt(context).map((period) => Math.round(period * factor)))
      return mul(cells, context.repeats as Expr)
    },

    fit(context, lengths) {
      for (const [axis, period] of periodsAt(context).entries()) {
        const length = Math.abs(lengths[axis] ?? period)
        if (!period || (length && isWhole(period / length))) continue
        const nearest = short(period / Math.max(1, Math.round(period / (length || period))))
        refuse(
          context.label,
          `its repeat of ${short(length)} does not go evenly into ${period}`,
          `Make it repeat after ${nearest}`,
        )
      }
    },

    through(context, matrix, remedy) {
      const axisPeriods = periodsAt(context)
      if (!axisPeriods.some(Boolean)) return {}
      if (!matrix) refuse(context.label, 'it does not repeat as the point does', remedy)
      const mapped = matrix.map((row) => {
        const parts = axisPeriods.map((period, axis) => period * (row[axis] ?? 0)).filter(Boolean)
        if (parts.length > 1 && !parts.every(isWhole))
          refuse(context.label, 'it turns the lattice askew', remedy)
        return commonMeasure([0, ...parts])
      })
      const growth = short(commonMeasure(mapped) / commonMeasure(axisPeriods))
      return { wrap: wrapOf(mapped, lastScaling(context, 'scale', growth || 1)) }
    },

    octaves(context, frequency, lacunarity, count, quickened) {
      const unit = commonMeasure(periodsAt(context))
      if (!unit) return {}
      const first = plainNumber(context, 'frequency', frequency)
      const step = count > 1 ? plainNumber(context, 'lacunarity', lacunarity) : 1
      const growths = Array.from({ length: count }, (_, octave) => Math.abs(step) ** octave)
      if (!isWhole(step) && !growths.every((growth) => isWhole(growth * unit * first))) {
        refuse(
          context.label,
          `a lacunarity of ${step} leaves part of a cell in the period`,
          `Make it ${Math.max(1, Math.round(step))}`,
        )
      }
      const finest = isWhole(step) ? 1 : commonMeasure(growths)
      const repeats = quickened(mul(context.repeats as Expr, Math.round(1 / finest)))
      return {
        repeats: apply('floor', add(apply('abs', repeats), 0.5)),
        wrap: wrapOf(
          periods.map((period) => short(Math.abs(period * first * finest))),
          lastScaling(context, 'frequency', first),
        ),
      }
    },
  }
}

/**
 * Returns the environment for a source that must repeat. A period of 0 leaves its axis unwrapped.
 */
export function tiledEnvironment(
  periods: readonly number[],
  label: string,
): Pick<Environment, 'wrap' | 'repeats'> {
  return {
    repeats: literal(1),
    wrap: wrapOf(periods, { label, option: 'period', value: periods.find(Boolean) ?? 0 }),
  }
}

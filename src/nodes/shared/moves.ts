/**
 * The ways in which a node may move the point. Each says what becomes of the wrap and the
 * footprint.
 */
import { mul, type Operand } from '../../compiler/build.ts'
import type { Expr } from '../../compiler/program.ts'
import type { Context, Move } from '../../graph/field.ts'

/**
 * Moves the point by an offset that is constant, or repeats with the tiling. The footprint is
 * unchanged.
 */
export const shiftedTo = (point: Expr, { footprint, wrap }: Context): Move => ({
  point,
  footprint,
  wrap,
})

/**
 * Moves to a point that itself repeats with the tiling, so that any source tiles. The footprint is
 * assumed unchanged.
 */
export const foldedTo = (point: Expr, context: Context): Move => ({
  ...shiftedTo(point, context),
  ...context.wrap?.through(context, []),
})

/**
 * Moves the point by a map that preserves no period, so `tileable` throws. The footprint is
 * multiplied by `stretch`.
 */
export function bentTo(point: Expr, context: Context, stretch: Operand): Move {
  const { footprint, wrap } = context
  return {
    point,
    footprint: footprint && mul(footprint, stretch),
    wrap,
    ...wrap?.through(context),
  }
}

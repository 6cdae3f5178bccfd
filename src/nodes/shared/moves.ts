/** The ways in which a node may move the point. Each says what becomes of the tiling and of the sample's size. */
import { mul, type Operand } from '../../compiler/build.ts'
import type { Expr } from '../../compiler/program.ts'
import type { Context, Move } from '../../graph/field.ts'

/** By an offset that is constant, or repeats with the tiling. A sample keeps its size. */
export const shiftedTo = (point: Expr, { footprint, wrap }: Context): Move => ({
  point,
  footprint,
  wrap,
})

/** To a point that itself repeats with the tiling, so that any source does. A sample is taken to keep its size. */
export const foldedTo = (point: Expr, context: Context): Move => ({
  ...shiftedTo(point, context),
  ...context.wrap?.through(context, []),
})

/** By a map that no period survives, so that `tileable` refuses it. A sample grows by `stretch`. */
export function bentTo(point: Expr, context: Context, stretch: Operand): Move {
  const { footprint, wrap } = context
  return {
    point,
    footprint: footprint && mul(footprint, stretch),
    wrap,
    ...wrap?.through(context),
  }
}

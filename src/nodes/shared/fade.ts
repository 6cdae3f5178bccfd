/** Fading out octaves that are finer than the samples. */
import { apply, literal, sub } from '../../compiler/build.ts'
import { type Expr, reachable } from '../../compiler/program.ts'
import {
  type CellGauge,
  type Context,
  inputsOf,
  isNode,
  type Node,
  type Scalar,
  type Value,
} from '../../graph/field.ts'

/** Cells per unit of a field's coarsest noise, as the records of its nodes give them. */
export function coarsestFrequency(source: Value, context: Context): Expr {
  const known = new Map<Node, Expr | undefined>()
  function cellsOf(node: Node): Expr | undefined {
    const { type, args } = node
    if (!known.has(node))
      known.set(node, type.cells ? type.cells(args, gauge) : gauge.coarsest(...inputsOf(node)))
    return known.get(node)
  }
  const gauge: CellGauge = {
    ...context,
    coarsest: (...fields) => fields.filter(isNode).map(cellsOf).reduce(coarser, undefined),
    steady(setting) {
      const value = context.read(setting)
      return reachable([value]).includes(context.point) ? undefined : apply('abs', value)
    },
  }
  return gauge.coarsest(source) ?? literal(1)
}

export const coarser = (a: Expr | undefined, b: Expr | undefined): Expr | undefined =>
  a && b ? apply('min', a, b) : (a ?? b)

/** The `cells` of a source: its frequency. */
export const ownCells = (args: { frequency: Scalar }, gauge: CellGauge): Expr | undefined =>
  gauge.steady(args.frequency)

/** From 1, where a cell spans four samples, to 0, where it spans two. */
export const visibility = (cellsPerSample: Expr): Expr =>
  sub(1, apply('smoothstep', 0.25, 0.5, apply('abs', cellsPerSample)))

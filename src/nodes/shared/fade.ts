/** Fading out octaves that are finer than the samples. */
import { apply, literal, sub } from '../../compiler/build.ts'
import { type Expr, reachable } from '../../compiler/program.ts'
import {
  type CellGauge,
  type Context,
  isNode,
  type Node,
  type Scalar,
  type Value,
} from '../../graph/field.ts'
import { inputsOf } from '../../graph/walk.ts'

/**
 * Returns the frequency of a field's coarsest noise, in cells per unit, from the `cells` of its
 * nodes' records.
 */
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

/** Returns the lower of two frequencies, ignoring one that is undefined. */
export const coarser = (a: Expr | undefined, b: Expr | undefined): Expr | undefined =>
  a && b ? apply('min', a, b) : (a ?? b)

/** The `cells` of a noise's record: its own frequency. */
export const ownCells = (args: { frequency: Scalar }, gauge: CellGauge): Expr | undefined =>
  gauge.steady(args.frequency)

/**
 * Returns an octave's fade: 1 where a cell spans four samples or more, down to 0 where it spans
 * two.
 */
export const visibility = (cellsPerSample: Expr): Expr =>
  sub(1, apply('smoothstep', 0.25, 0.5, apply('abs', cellsPerSample)))

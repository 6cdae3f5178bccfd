/** Fading out octaves that are finer than the samples. */
import { apply, literal, mul, sub } from '../compiler/build.ts'
import type { Expr } from '../compiler/program.ts'
import { type Context, inputsOf, isNode, type Node, type Value } from '../graph/field.ts'
import { asParam } from '../graph/params.ts'

/** Cells per unit of a field's coarsest noise, going by the frequencies that it is made with. */
export function coarsestFrequency(source: Value, { read }: Context): Expr {
  const known = new Map<Node, Expr | undefined>()
  function of(node: Node): Expr | undefined {
    if (known.has(node)) return known.get(node)
    const inner = inputsOf(node).flatMap((input) => of(input) ?? [])
    let found = inner.length > 0 ? inner.reduce((a, b) => apply('min', a, b)) : undefined
    const own = node.args.frequency ?? node.args.factor
    if (typeof own === 'number' || asParam(own))
      found = mul(apply('abs', read(own as Value)), found ?? 1)
    known.set(node, found)
    return found
  }
  return (isNode(source) && of(source)) || literal(1)
}

/** From 1, where a cell spans four samples, to 0, where it spans two. */
export const visibility = (cellsPerSample: Expr): Expr =>
  sub(1, apply('smoothstep', 0.25, 0.5, apply('abs', cellsPerSample)))

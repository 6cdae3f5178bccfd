/**
 * A value held as `base + offset`. The base is the same for a whole draw, and is computed on the
 * CPU in float64; the offset is small, and is computed per sample in float32. These are the steps
 * that keep the two apart.
 */

import { add, apply, isLiteral, rebuild, zero } from './build.ts'
import type { Expr, Split } from './program.ts'

export const isSplit = (value: Split): boolean => !!value.base && !!value.offset

/** Whether the value has a base that could be too large or too fine for float32. */
const needsBase = ({ base, offset }: Split): boolean => !!base && (!!offset || !isLiteral(base))

/**
 * Takes the step of `expr` on the bases and on the offsets separately, if that gives the same
 * value. `load` makes a base available to the shader.
 */
export function keepSplit(
  expr: Expr,
  args: readonly Split[],
  load: (base: Expr) => Expr,
): Split | undefined {
  const { op, type } = expr
  const [first] = args
  const partOf = (part: 'base' | 'offset'): Expr[] =>
    args.map((arg, index) => arg[part] ?? zero(expr.args[index].type))
  const onBoth = (): Split => ({
    base: rebuild(expr, partOf('base')),
    offset: rebuild(expr, partOf('offset')),
    whole: args.every((arg) => arg.whole),
  })

  if (op === 'add' || op === 'sub' || op === 'neg' || op === 'swizzle' || op === 'construct') {
    // Words are exact, so a neighbour's key is cheaper as a sum than as one more table entry.
    const isNeighbourKey = type === 'uint' && !args.every(needsBase)
    return args.some(needsBase) && !isNeighbourKey ? onBoth() : undefined
  }
  if (op === 'mul' || op === 'dot' || op === 'div') {
    const factor = args.findIndex((arg) => !arg.offset)
    if (factor < (op === 'div' ? 1 : 0) || !isSplit(args[1 - factor])) return undefined
    const offsets = partOf('offset')
    offsets[factor] = load(args[factor].base as Expr)
    return { base: rebuild(expr, partOf('base')), offset: rebuild(expr, offsets) }
  }

  const { base, offset } = first
  if (!base || !offset) return undefined
  if (op === 'convert' && first.whole) return onBoth()
  if (op === 'floor' || op === 'fract') {
    const local = rebuild(expr, [add(load(apply('fract', base)), offset)])
    return op === 'fract'
      ? { offset: local }
      : { base: apply(op, base), offset: local, whole: true }
  }
  return undefined
}

/**
 * A value held as `base + offset`. The base is the same for a whole draw, and is computed on the
 * CPU in float64; the offset is small, and is computed per sample in float32. These are the steps
 * that keep the two apart.
 */

import { add, apply, isLiteral, rebuild, resize, zero } from './build.ts'
import { type Expr, type Fn, functionsOf, type Split, type SplitRule, sizeOf } from './program.ts'
import { TINY } from './sentinels.ts'

export const isSplit = (value: Split): boolean => !!value.base && !!value.offset

/** Whether the value has a base that could be too large or too fine for float32. */
const needsBase = ({ base, offset }: Split): boolean => !!base && (!!offset || !isLiteral(base))

/**
 * Applies the operation of `expr` to the bases and to the offsets separately. Returns undefined if
 * no such form has the same value. `load` makes a base available to the shader.
 */
export function keepSplit(
  expr: Expr,
  args: readonly Split[],
  load: (base: Expr) => Expr,
): Split | undefined {
  const { op, type } = expr
  const [first, second] = args
  const partOf = (part: 'base' | 'offset'): Expr[] =>
    args.map((arg, index) => arg[part] ?? zero(expr.args[index].type))
  const onBoth = (): Split => ({
    base: rebuild(expr, partOf('base')),
    offset: rebuild(expr, partOf('offset')),
    whole: args.every((arg) => arg.whole),
  })

  // Linear operations apply to each part.
  if (op === 'add' || op === 'sub' || op === 'neg' || op === 'swizzle' || op === 'construct') {
    // Integer sums are exact, so a neighbouring cell's hash key is cheaper as a sum in the shader
    // than as one more table entry.
    const isNeighbourKey = type === 'uint' && !args.every(needsBase)
    return args.some(needsBase) && !isNeighbourKey ? onBoth() : undefined
  }
  // A factor or divisor that is the same for every sample scales both parts.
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
  // Only the base's fraction goes to the shader. Its integer part stays on the CPU.
  if (op === 'floor' || op === 'fract') {
    const local = rebuild(expr, [add(load(apply('fract', base)), offset)])
    return op === 'fract'
      ? { offset: local }
      : { base: apply(op, base), offset: local, whole: true }
  }
  if (op === 'length') {
    // |b + o| − |b|, in a form that subtracts no two large numbers.
    const whole = add(load(base), offset)
    const baseLength = apply(op, base)
    const sumOfLengths = apply('max', add(apply(op, whole), load(baseLength)), TINY)
    const product = apply(base.type === 'float' ? 'mul' : 'dot', add(whole, load(base)), offset)
    return { base: baseLength, offset: apply('div', product, sumOfLengths) }
  }
  if (op === 'mod' && second.base && !second.offset) {
    const reduced = resize(apply('mod', base, second.base), sizeOf(type), true)
    return { offset: rebuild(expr, [add(load(reduced), offset), load(second.base)]) }
  }
  return undefined
}

/** The first `split` rule among the functions of a program, if any has one. */
export const splitRuleOf = (main: Fn): SplitRule | undefined =>
  [...functionsOf(main)].find(({ split }) => split)?.split

/**
 * Whether a loop's state only accumulates a sum, over iterations that every sample runs. The CPU
 * can then sum the terms' bases.
 */
export function isSteadySum(
  state: Expr,
  exprs: readonly Expr[],
  varying: ReadonlySet<Expr>,
): boolean {
  const { loop, args, type } = state
  const loopExprs = exprs.filter((expr) => expr.loop === loop)
  const hasUniformCount = loopExprs.every(({ op, args: [count], data }) =>
    op === 'loop' ? !varying.has(count) : !data[0],
  )
  return (
    type === 'float' &&
    args[1].op === 'add' &&
    args[1].args[0] === state &&
    hasUniformCount &&
    !state.within.some(({ isLocal }) => isLocal)
  )
}

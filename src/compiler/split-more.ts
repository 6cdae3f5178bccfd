/** The rules of anchoring that only some nodes need. */
import { add, apply, rebuild, resize } from './build.ts'
import { type Expr, type Fn, functionsOf, type SplitRule, sizeOf } from './program.ts'
import { TINY } from './sentinels.ts'
import type { keepSplit } from './split.ts'

export const keepSplitFurther: typeof keepSplit = (expr, args, load) => {
  const [{ base, offset }, second] = args
  const { op, type } = expr
  if (!base || !offset) return undefined
  if (op === 'length') {
    // |b + o| − |b|, in a form that subtracts no two large numbers.
    const [whole, far] = [add(load(base), offset), apply(op, base)]
    const both = apply('max', add(apply(op, whole), load(far)), TINY)
    const product = apply(base.type === 'float' ? 'mul' : 'dot', add(whole, load(base)), offset)
    return { base: far, offset: apply('div', product, both) }
  }
  if (op === 'mod' && second.base && !second.offset) {
    const reduced = resize(apply('mod', base, second.base), sizeOf(type), true)
    return { offset: rebuild(expr, [add(load(reduced), offset), load(second.base)]) }
  }
  return undefined
}

export const splitRuleOf = (main: Fn): SplitRule | undefined =>
  [...functionsOf(main)].find(({ split }) => split)?.split

/** Whether a loop's state only gathers terms, in turns that every sample takes. Then the CPU can gather their bases. */
export function isSteadySum(
  state: Expr,
  exprs: readonly Expr[],
  varying: ReadonlySet<Expr>,
): boolean {
  const { loop, args, type } = state
  const own = exprs.filter((expr) => expr.loop === loop)
  const isEven = own.every(({ op, args: [count], data }) =>
    op === 'loop' ? !varying.has(count) : !data[0],
  )
  return (
    type === 'float' &&
    args[1].op === 'add' &&
    args[1].args[0] === state &&
    isEven &&
    !state.within.some(({ isLocal }) => isLocal)
  )
}

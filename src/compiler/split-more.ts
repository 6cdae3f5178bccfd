/** The rules of anchoring that only some nodes need. */
import { add, apply, rebuild, resize } from './build.ts'
import { sizeOf } from './program.ts'
import { TINY } from './sentinels.ts'
import type { keepSplit } from './split.ts'

export const keepSplitFurther: typeof keepSplit = (expr, [{ base, offset }, second], load) => {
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

/** Estimates the work of one sample, in scalar operations. */
import { blockOf, type Expr, type Fn, type Loop, type Op, sizeOf } from './program.ts'

const FREE: readonly Op[] = ['literal', 'argument', 'input', 'swizzle', 'construct', 'result']
/** Keeps the turns of an allowed graph under the 65,535 at which Mesa silently ends loops. */
const LEAST_PER_TURN = 64

export interface Cost {
  /** Operations run for one sample. */
  readonly work: number
  /** Operations that a driver compiles, having inlined every call. */
  readonly code: number
  /** The loop or shared node that costs the most, then the costliest within it, and so on. */
  readonly heaviest?: { readonly owner: string; readonly cost: Cost }
}

export function costOf(fn: Fn, known = new Map<Fn, Cost>()): Cost {
  function ofStep({ op, type, loop, callee }: Expr): Cost {
    if (callee) return known.get(callee) ?? costOf(callee, known)
    if (op === 'loop' && loop) {
      const turn = ofBlock(loop)
      return { ...turn, work: loop.limit * Math.max(turn.work, LEAST_PER_TURN) }
    }
    const work = FREE.includes(op) ? 0 : sizeOf(type)
    return { work, code: work }
  }

  function ofBlock(loop?: Loop): Cost {
    let work = 0
    let code = 0
    let heaviest: Cost['heaviest']
    for (const expr of blockOf(fn, loop)) {
      const cost = ofStep(expr)
      work += cost.work
      code += cost.code
      const owner = expr.op === 'loop' ? expr.loop?.owner : expr.callee?.owner
      if (owner && cost.work > (heaviest?.cost.work ?? 0)) heaviest = { owner, cost }
    }
    return { work, code, heaviest }
  }

  const cost = ofBlock()
  known.set(fn, cost)
  return cost
}

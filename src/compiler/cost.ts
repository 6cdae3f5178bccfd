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
  /** Loops in the functions that it calls. Compile time grows steeply with their number. */
  readonly loopsInCalls: number
  readonly loops: number
  /** The loop or shared node that costs the most, then the costliest within it, and so on. */
  readonly heaviest?: { readonly owner: string; readonly cost: Cost }
}

export function costOf(fn: Fn, known = new Map<Fn, Cost>()): Cost {
  function ofStep({ op, type, loop, callee }: Expr): Cost {
    if (callee) {
      const cost = known.get(callee) ?? costOf(callee, known)
      return { ...cost, loopsInCalls: cost.loops }
    }
    if (op === 'loop' && loop) {
      const turn = ofBlock(loop)
      return {
        ...turn,
        loops: turn.loops + 1,
        work: loop.limit * Math.max(turn.work, LEAST_PER_TURN),
      }
    }
    const work = FREE.includes(op) ? 0 : sizeOf(type)
    return { work, code: work, loops: 0, loopsInCalls: 0 }
  }

  function ofBlock(loop?: Loop): Cost {
    const sum = { work: 0, code: 0, loops: 0, loopsInCalls: 0 }
    let heaviest: Cost['heaviest']
    for (const expr of blockOf(fn, loop)) {
      const cost = ofStep(expr)
      for (const key of ['work', 'code', 'loops', 'loopsInCalls'] as const) sum[key] += cost[key]
      const owner = expr.op === 'loop' ? expr.loop?.owner : expr.callee?.owner
      if (owner && cost.work > (heaviest?.cost.work ?? 0)) heaviest = { owner, cost }
    }
    return { ...sum, heaviest }
  }

  const cost = ofBlock()
  known.set(fn, cost)
  return cost
}

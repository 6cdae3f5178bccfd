/** Estimates the work of one sample, in scalar operations. */
import { blockOf, type Expr, type Fn, type Loop, type Op, sizeOf } from './program.ts'

const FREE_OPS: readonly Op[] = ['literal', 'argument', 'input', 'swizzle', 'construct', 'result']
/**
 * The fewest operations that a loop iteration is charged. It keeps a graph that passes the work
 * limit under 65,535 iterations, at which Mesa silently ends loops.
 */
const MIN_ITERATION_WORK = 64

export interface Cost {
  /** Operations run for one sample. */
  readonly work: number
  /** Operations that a driver compiles, having inlined every call. */
  readonly code: number
  /** The number of loops inside called functions. Compile time grows steeply with it. */
  readonly loopsInCalls: number
  readonly loops: number
  /** The loop or shared node that costs the most, then the costliest within it, and so on. */
  readonly heaviest?: { readonly owner: string; readonly cost: Cost }
}

export function costOf(fn: Fn, cache = new Map<Fn, Cost>()): Cost {
  function costOfExpr({ op, type, loop, callee }: Expr): Cost {
    if (callee) {
      const cost = cache.get(callee) ?? costOf(callee, cache)
      return { ...cost, loopsInCalls: cost.loops }
    }
    if (op === 'loop' && loop) {
      const iteration = costOfBlock(loop)
      return {
        ...iteration,
        loops: iteration.loops + 1,
        work: loop.limit * Math.max(iteration.work, MIN_ITERATION_WORK),
      }
    }
    const work = FREE_OPS.includes(op) ? 0 : sizeOf(type)
    return { work, code: work, loops: 0, loopsInCalls: 0 }
  }

  function costOfBlock(loop?: Loop): Cost {
    const sum = { work: 0, code: 0, loops: 0, loopsInCalls: 0 }
    let heaviest: Cost['heaviest']
    for (const expr of blockOf(fn, loop)) {
      const cost = costOfExpr(expr)
      for (const key of ['work', 'code', 'loops', 'loopsInCalls'] as const) sum[key] += cost[key]
      const owner = expr.op === 'loop' ? expr.loop?.owner : expr.callee?.owner
      if (owner && cost.work > (heaviest?.cost.work ?? 0)) heaviest = { owner, cost }
    }
    return { ...sum, heaviest }
  }

  const cost = costOfBlock()
  cache.set(fn, cost)
  return cost
}

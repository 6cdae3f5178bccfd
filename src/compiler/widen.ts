/**
 * Makes one pass through a function compute a patch of samples. They share each loop and each read
 * of the table, and the driver can share what depends on their row or column alone. Within a loop,
 * one sample is finished before the next is begun, so that few values wait in registers.
 */
import { apply, construct, rebuild } from './build.ts'
import { withExactDivision } from './exact-division.ts'
import { dependents } from './expand.ts'
import { OpenLoop, resultOf } from './loops.ts'
import { type Expr, type Fn, type Loop, statesOf } from './program.ts'

/** Returns an anchored shader's values at the crossings of `xs` and `ys`, row by row. `row` is its table's first. */
export type Widen = (shader: Fn, xs: Expr[], ys: Expr[], row: Expr) => Expr[]

/** What stands for an expression at a sample. */
export type AtSample = (expr: Expr, sample: number) => Expr

/** `samples` holds the arguments of `fn` for each. `special` may translate an expression in its own way. */
export function widenOver(
  fn: Fn,
  samples: readonly Expr[][],
  special?: (expr: Expr, sample: number, at: AtSample) => Expr | undefined,
): Expr[] {
  const varying = dependents(fn, fn.params.slice(0, -1))
  const known = samples.map((args) => new Map(fn.params.map((param, at) => [param, args[at]])))
  const loops = new Map<Loop, OpenLoop>()
  const opened = (loop: Loop): OpenLoop =>
    loops.set(loop, loops.get(loop) ?? new OpenLoop(loop)).get(loop) as OpenLoop

  function translate(expr: Expr, sample: number): Expr {
    const { op, args, loop, name, data } = expr
    if (op === 'result') return resultOf(at(args[0], sample), at(args[1], 0))
    if (!loop) {
      const own = args.map((arg) => at(arg, sample))
      const isShared = sample > 0 && own.every((arg, index) => arg === at(args[index], 0))
      return isShared ? at(expr, 0) : rebuild(expr, own)
    }
    const open = opened(loop)
    if (op === 'index') return open.index
    if (op === 'state')
      return sample > 0 && !varying.has(expr)
        ? at(expr, 0)
        : open.state(at(args[0], sample), name, data)
    for (const each of samples.keys())
      for (const state of statesOf(fn, loop))
        if (each === 0 || varying.has(state)) open.update(at(state, each), at(state.args[1], each))
    // Turns past a sample's own count must not change its result, so the longest serves all.
    const counts = new Set(samples.map((_, each) => at(args[0], each)))
    return open.close([...counts].reduce((a, b) => apply('max', a, b)))
  }

  function at(expr: Expr, sample: number): Expr {
    // Outer loops are opened first.
    expr.within.forEach(opened)
    const value = known[sample].get(expr) ?? special?.(expr, sample, at) ?? translate(expr, sample)
    known[sample].set(expr, value)
    return value
  }

  return samples.map((_, sample) => at(fn.result, sample))
}

export const widen: Widen = (fn, xs, ys, row) =>
  widenOver(
    withExactDivision(fn),
    ys.flatMap((y) => xs.map((x) => [construct(x, y), row])),
  )

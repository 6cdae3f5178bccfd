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

/**
 * Returns an anchored shader's values on the grid of `xs` and `ys`, row by row. `row` is the first
 * row of its uniform table.
 */
export type Widen = (shader: Fn, xs: Expr[], ys: Expr[], row: Expr) => Expr[]

/** Returns the copy of an expression that computes it for one sample of the patch. */
export type AtSample = (expr: Expr, sample: number) => Expr

/**
 * Returns the result of `fn` for each list of arguments in `samples`. The last argument must be the
 * same in all. `special` may override the translation of an expression, or return undefined to
 * leave it.
 */
export function widenOver(
  fn: Fn,
  samples: readonly Expr[][],
  special?: (expr: Expr, sample: number, atSample: AtSample) => Expr | undefined,
): Expr[] {
  const varying = dependents(fn, fn.params.slice(0, -1))
  const translated = samples.map(
    (args) => new Map(fn.params.map((param, index) => [param, args[index]])),
  )
  const loops = new Map<Loop, OpenLoop>()
  const opened = (loop: Loop): OpenLoop =>
    loops.set(loop, loops.get(loop) ?? new OpenLoop(loop)).get(loop) as OpenLoop

  function translate(expr: Expr, sample: number): Expr {
    const { op, args, loop, name, data } = expr
    if (op === 'result') return resultOf(atSample(args[0], sample), atSample(args[1], 0))
    if (!loop) {
      const sampleArgs = args.map((arg) => atSample(arg, sample))
      const isShared =
        sample > 0 && sampleArgs.every((arg, index) => arg === atSample(args[index], 0))
      return isShared ? atSample(expr, 0) : rebuild(expr, sampleArgs)
    }
    const open = opened(loop)
    if (op === 'index') return open.index
    if (op === 'state')
      return sample > 0 && !varying.has(expr)
        ? atSample(expr, 0)
        : open.state(atSample(args[0], sample), name, data)
    for (const other of samples.keys())
      for (const state of statesOf(fn, loop))
        if (other === 0 || varying.has(state))
          open.update(atSample(state, other), atSample(state.args[1], other))
    // Iterations past a sample's own count must not change its result, so the greatest count serves
    // all.
    const counts = new Set(samples.map((_, other) => atSample(args[0], other)))
    return open.close([...counts].reduce((a, b) => apply('max', a, b)))
  }

  function atSample(expr: Expr, sample: number): Expr {
    // Open outer loops first, since loops are ordered by id.
    expr.within.forEach(opened)
    const value =
      translated[sample].get(expr) ?? special?.(expr, sample, atSample) ?? translate(expr, sample)
    translated[sample].set(expr, value)
    return value
  }

  return samples.map((_, sample) => atSample(fn.result, sample))
}

export const widen: Widen = (fn, xs, ys, row) =>
  widenOver(
    withExactDivision(fn),
    ys.flatMap((y) => xs.map((x) => [construct(x, y), row])),
  )

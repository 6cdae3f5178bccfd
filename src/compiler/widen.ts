/**
 * Makes one pass through a function compute several samples. They share each loop and each read
 * of the table, and the driver can share what depends on their row or column alone.
 */
import { apply, rebuild } from './build.ts'
import { dependents, expand } from './expand.ts'
import type { Expr, Fn } from './program.ts'

/** The values of `fn` at each of `points`. `others` are its remaining arguments. */
export function widen(fn: Fn, points: Expr[], others: readonly Expr[]): Expr[] {
  const varying = dependents(fn, [fn.params[0]])
  const atSample = (parts: Expr[], sample: number): Expr => parts[sample] ?? parts[0]
  const forAll = (parts: Expr[]): Expr[] => points.map((_, sample) => atSample(parts, sample))
  const results = expand(fn, {
    args: [points, ...others.map((other) => [other])],
    step: (expr, args) =>
      (varying.has(expr) ? points : [0]).map((_, sample) =>
        rebuild(
          expr,
          args.map((parts) => atSample(parts, sample)),
        ),
      ),
    carry: (state, value) => (varying.has(state) ? forAll(value) : value),
    // Turns past a sample's own count must not change its result, so the longest serves all.
    count: (counts) => counts.reduce((a, b) => apply('max', a, b)),
  })
  return forAll(results)
}

/**
 * A GPU may divide by multiplying with an inexact reciprocal. Then 3 / 3 can fall short of 1, so
 * `floor(3 / 3)` is 0 and `mod(3, 3)` is 3. This pass spells out both in a way that survives that.
 */
import { add, apply, div, isLiteral, mul, named, rebuild, sub } from './build.ts'
import { expand } from './expand.ts'
import { bodyOf, type Expr, type Fn } from './program.ts'

/**
 * Builds `floor(x / y)`. Rounding to the nearest integer is safe from the reciprocal's error, and
 * the sign of the remainder then says whether that integer is one too high.
 */
function flooredQuotient(x: Expr, y: Expr): Expr {
  const nearest = named('nearest', apply('floor', add(div(x, y), 0.5)))
  return add(sub(nearest, 1), apply('step', 0, div(sub(x, mul(nearest, y)), y)))
}

/**
 * Returns the dividend and divisor of a `mod` or a `floor(x / y)` that needs rewriting, or else
 * undefined. A power of two has an exact reciprocal, so it needs none.
 */
function divisionIn({ op, args }: Pick<Expr, 'op' | 'args'>): Expr[] | undefined {
  const [x, y] = op === 'mod' ? args : op === 'floor' && args[0].op === 'div' ? args[0].args : []
  return y && !(isLiteral(y) && y.data.every((part) => Math.log2(part) % 1 === 0))
    ? [x, y]
    : undefined
}

/** Rewrites the body of `fn`, but not its callees. A function with effects is returned unchanged. */
export function withExactDivision(fn: Fn): Fn {
  if (fn.effects || !bodyOf(fn).some(divisionIn)) return fn
  const [result] = expand(fn, {
    args: fn.params.map((param) => [param]),
    step(expr, parts) {
      const [x, y] = divisionIn({ ...expr, args: parts.flat() }) ?? []
      if (!y) return [rebuild(expr, parts.flat())]
      const quotient = flooredQuotient(x, y)
      return [named(expr.name, expr.op === 'mod' ? sub(x, mul(y, quotient)) : quotient)]
    },
  })
  return { ...fn, result }
}

/** Loop unrolling, so that each read of the uniform table has a constant row. */
import { isLiteral, literal, rebuild } from './build.ts'
import type { Expr, Fn } from './program.ts'
import { runIterations, walk } from './walk.ts'

/** Returns `fn` with its loops unrolled, or undefined if some loop's count is not a constant. */
export function unroll(fn: Fn): Fn | undefined {
  let isUnrolled = true
  const result = walk<Expr>(fn, fn.params, {
    step: rebuild,
    loop(ahead) {
      isUnrolled &&= isLiteral(ahead.count)
      return runIterations(ahead, isUnrolled ? ahead.count.data[0] : 0, (iteration) =>
        literal(iteration, 'int'),
      )
    },
  })
  return isUnrolled ? { ...fn, result } : undefined
}

/** Specialises a kernel for its constant settings, so that a shader holds only the variant that it uses. */
import { argument, call, isLiteral, keyOf, named, rebuild } from './build.ts'
import { dependents, expand } from './expand.ts'
import type { Expr, Fn } from './program.ts'

const variants = new WeakMap<Fn, Map<string, Fn>>()

/**
 * Returns `fn` with each defined entry of `values` built in as a constant, and that parameter
 * removed. Helpers that receive those constants are specialised too.
 */
function specialised(fn: Fn, values: readonly (Expr | undefined)[]): Fn {
  const cache = variants.get(fn) ?? new Map<string, Fn>()
  variants.set(fn, cache)
  const key = values.map((value) => value && keyOf(value)).join()
  if (cache.has(key)) return cache.get(key) as Fn

  const args = fn.params.map(({ type, name = '' }, index) => values[index] ?? argument(type, name))
  const touched = dependents(
    fn,
    fn.params.filter((_, index) => values[index]),
  )
  function step(expr: Expr, operands: Expr[]): Expr {
    const constants = operands.map((x, index) =>
      touched.has(expr.args[index]) && isLiteral(x) ? x : undefined,
    )
    if (!expr.callee || !constants.some(Boolean)) return rebuild(expr, operands)
    const rest = operands.filter((_, index) => !constants[index])
    return named(expr.name, call(specialised(expr.callee, constants), ...rest))
  }
  const [result] = expand(fn, {
    args: args.map((arg) => [arg]),
    step: (expr, parts) => [step(expr, parts.flat())],
  })
  const settings = values.flatMap((value) => value?.data ?? [])
  const kernel = fn.kernel && { ...fn.kernel, settings }
  const variant = { ...fn, params: args.filter((_, index) => !values[index]), result, kernel }
  cache.set(key, variant)
  return variant
}

/**
 * Calls a kernel whose last parameters are `settings`. The trailing run of constant settings is
 * built into the kernel.
 */
export function callKernel(kernel: Fn, args: Expr[], settings: Expr[] = []): Expr {
  const all = [...args, ...settings]
  const passed = args.length + settings.findLastIndex((setting) => !isLiteral(setting)) + 1
  const values = all.map((value, index) => (index < passed ? undefined : value))
  return call(passed < all.length ? specialised(kernel, values) : kernel, ...all.slice(0, passed))
}

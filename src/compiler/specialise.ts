/** Builds a kernel's constant settings into it, so that a shader holds only the variant that it uses. */
import { argument, call, isLiteral, keyOf, named, rebuild } from './build.ts'
import { dependents, expand } from './expand.ts'
import type { Expr, Fn } from './program.ts'

const variants = new WeakMap<Fn, Map<string, Fn>>()

/** `fn` without the parameters that `values` gives literals for. Helpers that get them are settled too. */
function settled(fn: Fn, values: readonly (Expr | undefined)[]): Fn {
  const known = variants.get(fn) ?? new Map<string, Fn>()
  variants.set(fn, known)
  const key = values.map((value) => value && keyOf(value)).join()
  if (known.has(key)) return known.get(key) as Fn

  const args = fn.params.map(({ type, name = '' }, place) => values[place] ?? argument(type, name))
  const touched = dependents(
    fn,
    fn.params.filter((_, place) => values[place]),
  )
  function step(expr: Expr, operands: Expr[]): Expr {
    const inner = operands.map((x, place) =>
      touched.has(expr.args[place]) && isLiteral(x) ? x : undefined,
    )
    if (!expr.callee || !inner.some(Boolean)) return rebuild(expr, operands)
    const rest = operands.filter((_, place) => !inner[place])
    return named(expr.name, call(settled(expr.callee, inner), ...rest))
  }
  const [result] = expand(fn, {
    args: args.map((arg) => [arg]),
    step: (expr, parts) => [step(expr, parts.flat())],
  })
  const settings = values.flatMap((value) => value?.data ?? [])
  const kernel = fn.kernel && { ...fn.kernel, settings }
  const variant = { ...fn, params: args.filter((_, place) => !values[place]), result, kernel }
  known.set(key, variant)
  return variant
}

/** Calls a kernel whose last parameters are `settings`. Those after the last variable one are built in. */
export function callKernel(kernel: Fn, args: Expr[], settings: Expr[] = []): Expr {
  const all = [...args, ...settings]
  const passed = args.length + settings.findLastIndex((setting) => !isLiteral(setting)) + 1
  const values = all.map((value, place) => (place < passed ? undefined : value))
  return call(passed < all.length ? settled(kernel, values) : kernel, ...all.slice(0, passed))
}

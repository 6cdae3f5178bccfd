/** The shared traversal of the passes that rewrite a function and keep its loops. */
import { OpenLoop, resultOf } from './loops.ts'
import { type Expr, type Fn, type Loop, reachable, statesOf } from './program.ts'

export interface Expansion {
  /** The replacements for each of the function's parameters. */
  readonly args: readonly Expr[][]
  /** Returns the replacements for `expr`, given those for its arguments. */
  step(expr: Expr, args: Expr[][]): Expr[]
  /** Returns the parts that a loop must carry for `state`, one variable each. Defaults to `value`. */
  carry?(state: Expr, value: Expr[]): Expr[]
}

/** Replaces each expression of `fn` with a list of expressions, and returns the list for the result. */
export function expand(fn: Fn, expansion: Expansion): Expr[] {
  const { carry = (_, value) => value } = expansion
  const partsOf = new Map(fn.params.map((param, index) => [param, expansion.args[index]]))
  const get = (expr: Expr): Expr[] => partsOf.get(expr) as Expr[]
  const opened = new Map<Loop | undefined, OpenLoop>()

  function translate(expr: Expr): Expr[] {
    const { op, args, loop } = expr
    if (op === 'argument') return get(expr)
    if (op === 'result') return get(args[0]).map((state) => resultOf(state, get(args[1])[0]))
    if (!loop) return expansion.step(expr, args.map(get))
    const open = opened.get(loop) ?? new OpenLoop(loop)
    opened.set(loop, open)
    if (op === 'index') return [open.index]
    if (op === 'state')
      return carry(expr, get(args[0])).map((part) => open.state(part, expr.name, expr.data))
    for (const state of statesOf(fn, loop)) {
      const next = carry(state, get(state.args[1]))
      for (const [index, part] of get(state).entries()) open.update(part, next[index])
    }
    return [open.close(get(args[0])[0])]
  }

  for (const expr of reachable([fn.result])) partsOf.set(expr, translate(expr))
  return get(fn.result)
}

/** The expressions of `fn` that depend on any of `sources`, and those sources. */
export function dependents(fn: Fn, sources: readonly Expr[]): Set<Expr> {
  const found = new Set(sources)
  const exprs = reachable([fn.result])
  // A loop state depends on its next value, which comes later in the order, so repeat until nothing
  // is added.
  for (let size = -1; size !== found.size; ) {
    size = found.size
    for (const expr of exprs) if (expr.args.some((arg) => found.has(arg))) found.add(expr)
  }
  return found
}

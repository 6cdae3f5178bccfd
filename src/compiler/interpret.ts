/** Runs a program step by step, over numbers or over anything that behaves like them. */
import { applyScalar, byComponent, type ScalarOp } from './operations.ts'
import {
  blockOf,
  type Expr,
  type Fn,
  type Kernel,
  type Loop,
  statesOf,
  type Type,
} from './program.ts'

export interface Domain<T> {
  of(value: number): T
  scalar(op: ScalarOp, type: Type, args: T[]): T
  /** Nothing, if the kernel's own code must be run. */
  kernel(kernel: Kernel, components: T[]): T[] | undefined
  /** The least and the greatest number that a value may be. */
  limits(value: T): readonly [number, number]
  /** A value that may be either of two. */
  either(a: T, b: T): T
}

export const NUMBERS: Domain<number> = {
  of: (value) => value,
  scalar: applyScalar,
  kernel: ({ reference, settings }, components) =>
    reference && [reference(...components, ...settings)].flat(),
  limits: (value) => [value, value],
  either: (_, b) => b,
}

export interface Surroundings<T> {
  readonly inputs: readonly T[]
  readonly store?: (row: T, lane: number, value: T[], type: Type) => void
}

export function interpret<T>(
  fn: Fn,
  fnArgs: readonly T[][],
  domain: Domain<T>,
  surroundings: Surroundings<T>,
): T[] {
  const known = fn.kernel && domain.kernel(fn.kernel, fnArgs.flat())
  if (known) return known
  const values = new Map(fn.params.map((param, place) => [param, fnArgs[place]]))
  const get = (expr: Expr): T[] => values.get(expr) as T[]

  function runLoop({ loop, args: [count, index] }: Expr): void {
    const states = statesOf(fn, loop)
    const [fewest, most] = domain.limits(get(count)[0])
    let carried = states.map((state) => get(state.args[0]))
    let outcome = carried
    for (let turn = 0; turn < most && turn < (loop as Loop).limit; turn++) {
      values.set(index, [domain.of(turn)])
      for (const [place, state] of states.entries()) values.set(state, carried[place])
      runBlock(loop)
      carried = states.map((state) => get(state.args[1]))
      outcome =
        turn < fewest
          ? carried
          : outcome.map((value, place) => value.map((x, c) => domain.either(x, carried[place][c])))
    }
    for (const [place, state] of states.entries()) values.set(state, outcome[place])
  }

  function runBlock(loop?: Loop): void {
    for (const expr of blockOf(fn, loop)) {
      const { op, data, callee } = expr
      if (op === 'argument' || op === 'index' || op === 'state') continue
      const args = expr.args.map(get)
      if (op === 'loop') runLoop(expr)
      else if (op === 'store') surroundings.store?.(args[0][0], data[0], args[1], expr.type)
      else if (op === 'literal') values.set(expr, data.map(domain.of))
      else if (op === 'input') values.set(expr, [surroundings.inputs[data[0]]])
      else if (op === 'result') values.set(expr, args[0])
      else if (callee) values.set(expr, interpret(callee, args, domain, surroundings))
      else values.set(expr, byComponent(expr, args, domain.scalar))
    }
  }

  runBlock()
  return get(fn.result)
}

/** The float64 value of a program's `main` at a point. */
export function evaluate(main: Fn, point: number[], inputs: readonly number[]): number[] {
  return interpret(main, [point], NUMBERS, { inputs })
}

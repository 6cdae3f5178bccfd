/** Runs a program step by step, over numbers or over anything that behaves like them. */
import { applyScalar, byComponent } from './operations.ts'
import type { Fn, Kernel, Type } from './program.ts'
import type { ScalarOp } from './scalar-ops.ts'
import { takeTurns, walk } from './walk.ts'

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
  return (
    (fn.kernel && domain.kernel(fn.kernel, fnArgs.flat())) ??
    walk<T[]>(fn, fnArgs, {
      step(expr, args) {
        const { op, data, callee } = expr
        if (op === 'literal') return data.map(domain.of)
        if (op === 'input') return [surroundings.inputs[data[0]]]
        if (callee) return interpret(callee, args, domain, surroundings)
        if (op !== 'store') return byComponent(expr, args, domain.scalar)
        surroundings.store?.(args[0][0], data[0], args[1], expr.type)
        return []
      },
      loop(ahead) {
        const [fewest, most] = domain.limits(ahead.count[0])
        // Past the fewest turns that it may take, the loop may end after any.
        return takeTurns(
          ahead,
          most,
          (turn) => [domain.of(turn)],
          (outcome, states, turn) =>
            turn < fewest
              ? states
              : outcome.map((value, index) =>
                  value.map((x, c) => domain.either(x, states[index][c])),
                ),
        )
      },
    })
  )
}

/** Returns the float64 value of a program's `main` at a point. */
export const evaluate = (main: Fn, point: number[], inputs: readonly number[]): number[] =>
  interpret(main, [point], NUMBERS, { inputs })

/** Runs a program step by step, over numbers or over anything that behaves like them. */
import { applyScalar, byComponent } from './operations.ts'
import type { Fn, Kernel, Type } from './program.ts'
import type { ScalarOp } from './scalar-ops.ts'
import { runIterations, walk } from './walk.ts'

/** The arithmetic of one kind of value, such as numbers, intervals or batches of numbers. */
export interface Domain<T> {
  /** Converts a constant. */
  of(value: number): T
  scalar(op: ScalarOp, type: Type, args: T[]): T
  /** Evaluates a kernel directly. Returns undefined if the kernel's own code must be interpreted. */
  kernel(kernel: Kernel, components: T[]): T[] | undefined
  /** The least and the greatest number that a value may be. */
  limits(value: T): readonly [number, number]
  /** Merges two possible outcomes, for a loop whose count is not known exactly. */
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

/** What a program reaches outside itself: its inputs, and the table that it stores into. */
export interface Externals<T> {
  readonly inputs: readonly T[]
  readonly store?: (row: T, lane: number, value: T[], type: Type) => void
}

/** Evaluates `fn` in `domain`. Each argument, and the result, is an array of components. */
export function interpret<T>(
  fn: Fn,
  fnArgs: readonly T[][],
  domain: Domain<T>,
  externals: Externals<T>,
): T[] {
  return (
    (fn.kernel && domain.kernel(fn.kernel, fnArgs.flat())) ??
    walk<T[]>(fn, fnArgs, {
      step(expr, args) {
        const { op, data, callee } = expr
        if (op === 'literal') return data.map(domain.of)
        if (op === 'input') return [externals.inputs[data[0]]]
        if (callee) return interpret(callee, args, domain, externals)
        if (op !== 'store') return byComponent(expr, args, domain.scalar)
        externals.store?.(args[0][0], data[0], args[1], expr.type)
        return []
      },
      loop(ahead) {
        const [minCount, maxCount] = domain.limits(ahead.count[0])
        // Once it has run `minCount` iterations, the loop may end after any, so their outcomes are
        // merged.
        return runIterations(
          ahead,
          maxCount,
          (iteration) => [domain.of(iteration)],
          (outcome, states, iteration) =>
            iteration < minCount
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

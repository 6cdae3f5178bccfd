/**
 * Runs a program in float64, as generated JavaScript or else interpreted. Every other back end is
 * tested against this reference.
 */

import type { Anchored } from './anchor.ts'
import { evaluate } from './interpret.ts'
import { type PointFunction, toJavaScript } from './javascript.ts'
import type { Fn } from './program.ts'
import { fillTable } from './uniform-layout.ts'

const compiled = new WeakMap<Fn, PointFunction>()

/** False once a content security policy has refused generated code. It changes speed, never a value. */
let mayGenerateCode = true

export function interpreted(main: Fn): PointFunction {
  return (inputs, ...point) => {
    const value = evaluate(main, point, inputs)
    return value.length > 1 ? value : value[0]
  }
}

/** Compiles `main` to JavaScript. Returns undefined if a content security policy forbids that. */
function generated(main: Fn, table?: Float32Array): PointFunction | undefined {
  try {
    return mayGenerateCode ? toJavaScript(main, table) : undefined
  } catch (error) {
    if (!(error instanceof EvalError)) throw error
    // Each refused attempt is reported to the page's owner, so do not try again.
    mayGenerateCode = false
    return undefined
  }
}

/**
 * Returns the cached float64 function of `main`. Generated and interpreted code take the same
 * steps, so their results are bit-identical.
 */
export function referenceOf(main: Fn): PointFunction {
  const evaluateAt = compiled.get(main) ?? generated(main) ?? interpreted(main)
  compiled.set(main, evaluateAt)
  return evaluateAt
}

/** Like `evaluate`, but runs generated code where it is allowed, which is many times as fast. */
export function referenceAt(main: Fn, point: number[], inputs: readonly number[]): number[] {
  const value = referenceOf(main)(inputs, ...point)
  return typeof value === 'number' ? [value] : value
}

/** Returns a function that fills `table` for an anchor. */
export function fillerOf(
  anchored: Anchored,
  table: Float32Array,
): (inputs: readonly number[], ...anchor: number[]) => unknown {
  return (
    generated(anchored.filler, table) ??
    ((inputs, ...anchor) => fillTable(table, 0, anchored, anchor, inputs))
  )
}

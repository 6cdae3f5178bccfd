/** The float64 reference: the judge of every other back end. */

import type { Anchored } from './anchor.ts'
import { setGeneratedEvaluate } from './extras.ts'
import { interpret, NUMBERS } from './interpret.ts'
import { type PointFunction, type TwinOf, toJavaScript } from './javascript.ts'
import type { Fn } from './program.ts'
import { fillTable } from './uniform-layout.ts'

const compiled = new WeakMap<Fn, PointFunction>()
let mayGenerateCode = true

export function interpreted(main: Fn, twinOf: TwinOf): PointFunction {
  const domain: typeof NUMBERS = {
    ...NUMBERS,
    kernel: (kernel, args, fn) => NUMBERS.kernel({ ...kernel, reference: twinOf(fn as Fn) }, args),
  }
  return (inputs, ...point) => {
    const value = interpret(main, [point], domain, { inputs })
    return value.length > 1 ? value : value[0]
  }
}

function generated(main: Fn, twinOf: TwinOf, table?: Float32Array): PointFunction | undefined {
  try {
    return mayGenerateCode ? toJavaScript(main, twinOf, table) : undefined
  } catch (error) {
    if (!(error instanceof EvalError)) throw error
    // Each refused attempt is reported to the page's owner, so do not try again.
    mayGenerateCode = false
    return undefined
  }
}

/** Both ways of running a program take the same steps, and so give the same bits. */
export function referenceOf(main: Fn, twinOf: TwinOf): PointFunction {
  const evaluateAt = compiled.get(main) ?? generated(main, twinOf) ?? interpreted(main, twinOf)
  compiled.set(main, evaluateAt)
  return evaluateAt
}

const copies = new WeakMap<Fn, Fn>()

/** From now on, fading finds a fractal's average some hundred times sooner. */
export const allowGeneratedAverages = (): void =>
  setGeneratedEvaluate((main, point, inputs) => {
    // A copy, since the original's function may use twins that the interpreter lacks.
    const copy = copies.get(main) ?? { ...main }
    copies.set(main, copy)
    return [referenceOf(copy, ({ kernel }) => kernel?.reference)(inputs, ...point)].flat()
  })

/** Gives a function that fills `table` for an anchor. */
export function fillerOf(
  anchored: Anchored,
  table: Float32Array,
  twinOf: TwinOf,
): (inputs: readonly number[], ...anchor: number[]) => unknown {
  return (
    generated(anchored.filler, twinOf, table) ??
    ((inputs, ...anchor) => fillTable(table, 0, anchored, anchor, inputs))
  )
}

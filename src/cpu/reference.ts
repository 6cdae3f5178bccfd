/** The float64 reference: the judge of every other back end. */
import { evaluate } from '../compiler/interpret.ts'
import type { Fn } from '../compiler/program.ts'
import { type PointFunction, toJavaScript } from './javascript.ts'

const compiled = new WeakMap<Fn, PointFunction>()
let mayGenerateCode = true

function interpreted(main: Fn): PointFunction {
  return (inputs, ...point) => {
    const value = evaluate(main, point, inputs)
    return value.length > 1 ? value : value[0]
  }
}

function generated(main: Fn): PointFunction | undefined {
  try {
    return mayGenerateCode ? toJavaScript(main) : undefined
  } catch (error) {
    if (!(error instanceof EvalError)) throw error
    // Each refused attempt is reported to the page's owner, so do not try again.
    mayGenerateCode = false
    return undefined
  }
}

/** Both ways of running a program take the same steps, and so give the same bits. */
export function referenceOf(main: Fn): PointFunction {
  const evaluateAt = compiled.get(main) ?? generated(main) ?? interpreted(main)
  compiled.set(main, evaluateAt)
  return evaluateAt
}

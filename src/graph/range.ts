/** Bounds a field's values by interval arithmetic. */

import { exactly, rangeOf, unbounded } from '../compiler/range.ts'
import type { Node } from './field.ts'
import type { Settings } from './inputs.ts'
import { compile } from './lower.ts'

/** Returns the least and greatest values that a field can take: at every time, unless `options` sets one. */
export function rangeAt(field: Node, dimensions: number, options: Settings): [number, number] {
  const { main, params } = compile(field, dimensions, options)
  const inputs = params.inputs(options).map(exactly)
  if (options.time === undefined) inputs[0] = unbounded()
  return rangeOf(main, inputs)
}

import { exactly, rangeOf, unbounded } from '../compiler/range.ts'
import type { Field, FieldKind, Node } from './field.ts'
import type { Settings } from './inputs.ts'
import { compile } from './lower.ts'
import { checkField, checkNumber, checkOptionNames } from './validate.ts'

export interface RangeOptions extends Pick<Settings, 'params' | 'time'> {
  /** Of the points that the field is read at. Default 2. */
  readonly dimensions?: 2 | 3 | 4
}

/**
 * Limits that the field's value never leaves, at any point. They hold at every time, unless one is
 * given. An end that has no limit is infinite.
 */
export function range(
  field: Field<FieldKind>,
  options: RangeOptions = {},
): [low: number, high: number] {
  checkOptionNames('range', options, ['params', 'time', 'dimensions'])
  const dimensions = checkNumber('dimensions', options.dimensions ?? 2, {
    min: 2,
    max: 4,
    whole: true,
  })
  return rangeAt(checkField('range', field), dimensions, options)
}

export function rangeAt(field: Node, dimensions: number, options: Settings): [number, number] {
  const { main, params } = compile(field, dimensions, options)
  const inputs = params.inputs(options).map(exactly)
  if (options.time === undefined) inputs[0] = unbounded()
  return rangeOf(main, inputs)
}

import { checkNumber, checkOptionNames } from '../base/checks.ts'
import { checkField } from '../graph/check-arguments.ts'
import type { Field, FieldKind } from '../graph/field.ts'
import type { Settings } from '../graph/inputs.ts'
import { rangeAt } from '../graph/range.ts'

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

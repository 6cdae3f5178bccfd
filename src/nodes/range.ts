/** The public `range` function, which bounds a field's values without sampling it. */
import { checkNumber, checkOptionNames } from '../base/checks.ts'
import { checkField } from '../graph/check-arguments.ts'
import type { Field, FieldKind } from '../graph/field.ts'
import type { Settings } from '../graph/inputs.ts'
import { rangeAt } from '../graph/range.ts'

export interface RangeOptions extends Pick<Settings, 'params' | 'time'> {
  /** The number of dimensions of the points that the field is read at. Default 2. */
  readonly dimensions?: 2 | 3 | 4
}

/**
 * Returns bounds that the field's value stays within at every point. They hold at all times, unless
 * `time` is given. An unbounded end is infinite.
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

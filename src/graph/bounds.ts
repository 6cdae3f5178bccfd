/** The default bounds of a bake or a view, and the check of a user's own. */

import { isNumberWithin } from '../base/checks.ts'
import { InputError, show } from '../base/errors.ts'
import type { Bounds } from './field.ts'

export const DEFAULT_BOUNDS: Bounds = [0, 0, 4, 4]

export function checkBounds(value: unknown): Bounds {
  if (!Array.isArray(value) || value.length !== 4 || !value.every((x) => isNumberWithin(x))) {
    throw new InputError(`bounds must be four numbers, [x0, y0, x1, y1], not ${show(value)}.`)
  }
  const [x0, y0, x1, y1] = value as number[]
  if (x0 === x1 || y0 === y1) {
    throw new InputError(
      `bounds ${show(value)} have no area. Make x1 differ from x0, and y1 from y0.`,
    )
  }
  return Object.freeze([x0, y0, x1, y1] as const)
}

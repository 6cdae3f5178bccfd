/** How a field is shown when the user has not said. */

import { isNumberWithin } from '../base/checks.ts'
import { InputError, show } from '../base/errors.ts'
import { DEFAULT_BOUNDS } from './bounds.ts'
import type { Bounds, Node } from './field.ts'
import { rangeAt } from './range.ts'

export type Range = readonly [low: number, high: number]

export function checkRange(range: unknown, alternative = ''): Range {
  const isPair =
    Array.isArray(range) && range.length === 2 && range.every((end) => isNumberWithin(end))
  if (isPair && range[0] < range[1]) return [range[0], range[1]]
  throw new InputError(
    `The range must be ${alternative}two numbers, the lower first, not ${show(range)}.`,
  )
}

const shownRanges = new WeakMap<Node, Range>()

/**
 * Returns the values shown as black and white. The range is that of the params' defaults, so that
 * changing a param visibly changes the picture.
 */
export function shownRange(field: Node): Range {
  if (field.kind === 'color') return [0, 1]
  const [low, high] = shownRanges.get(field) ?? rangeAt(field, 2, {})
  shownRanges.set(field, [low, high])
  return high > low && Number.isFinite(high - low) ? [low, high] : [-1, 1]
}

/** The field's own bounds, grown about their middle to fill a picture with square pixels. */
export function boundsToFill(field: Node, width: number, height: number): Bounds {
  const [x0, y0, x1, y1] = field.bounds ?? DEFAULT_BOUNDS
  const excess = Math.abs((x1 - x0) / (y1 - y0)) * (height / width)
  const marginX = ((x1 - x0) * (Math.max(1 / excess, 1) - 1)) / 2
  const marginY = ((y1 - y0) * (Math.max(excess, 1) - 1)) / 2
  return [x0 - marginX, y0 - marginY, x1 + marginX, y1 + marginY]
}

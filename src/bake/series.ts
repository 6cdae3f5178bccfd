/** The frames of an animation, and the layers of a volume. */

import { InputError, show } from '../compiler/errors.ts'
import { checkNumber, isNumberWithin } from '../graph/validate.ts'
import type { Grid } from './job.ts'
import type { PlanOptions } from './options.ts'

export interface Frame {
  /** As its file's name has it. A still has none. */
  readonly number: string
  readonly time: number | undefined
}

export function framesOf({ frames, fps, time }: PlanOptions): Frame[] {
  const count = checkNumber('frames', frames ?? 1, { min: 1, max: 1e5, whole: true })
  const rate = checkNumber('fps', fps ?? 30, { min: 1e-6 })
  if (!frames) return [{ number: '', time }]
  const digits = Math.max(4, `${count - 1}`.length)
  return Array.from({ length: count }, (_, frame) => ({
    number: `${frame}`.padStart(digits, '0'),
    time: (time ?? 0) + frame / rate,
  }))
}

/** The z of each layer. A flat map has none. */
export function layersOf(
  { layers, zBounds, inclusive }: Pick<PlanOptions, 'layers' | 'zBounds' | 'inclusive'>,
  grid: Grid,
): number[] | undefined {
  if (layers === undefined) return undefined
  checkNumber('layers', layers, { min: 1, max: 2 ** 16, whole: true })
  if (zBounds && !(zBounds.length === 2 && zBounds.every((z) => isNumberWithin(z))))
    throw new InputError(`zBounds must be two numbers, not ${show(zBounds)}.`)
  const step = zBounds
    ? (zBounds[1] - zBounds[0]) / Math.max(inclusive ? layers - 1 : layers, 1)
    : Math.abs(grid.stepX)
  return Array.from({ length: layers }, (_, layer) => (zBounds?.[0] ?? 0) + layer * step)
}

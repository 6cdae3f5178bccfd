/** What a renderer is asked to draw. */
import { type Grid, gridOver, settingsOn } from '../../bake/job.ts'
import type { BakeOptions } from '../../bake/plan/options.ts'
import { checkBounds } from '../../graph/bounds.ts'
import type { Field, FieldKind, Node } from '../../graph/field.ts'
import type { Settings } from '../../graph/inputs.ts'
import { compile } from '../../graph/lower.ts'
import { checkField } from '../../graph/validate.ts'
import { boundsToFill, checkRange, type Range, shownRange } from '../../graph/view.ts'

/** A weak GPU does this many in about a fifth of a second, and a watchdog allows two. */
export const MOST_OPERATIONS_A_DRAW = 1e10

export interface FrameOptions extends Pick<BakeOptions, 'params' | 'time' | 'bounds' | 'fade'> {
  /** The values shown as black and white. Default: the field's range, or no scaling in a float target. */
  readonly range?: Range
}

export const DRAW_OPTIONS = ['params', 'time', 'bounds', 'fade', 'range', 'target']

export interface TargetOptions {
  readonly width: number
  /** Default: the width. */
  readonly height?: number
  /** Holds values as they are, in unfiltered float32. By default they are scaled into bytes. */
  readonly float?: boolean
}

export interface Frame {
  readonly field: Node
  readonly settings: Settings
  readonly grid: Grid
  /** The values that become 0 and 1. */
  readonly range: Range
}

export function planFrame(
  given: Field<FieldKind>,
  options: FrameOptions,
  { width, height, float }: Required<TargetOptions>,
): Frame {
  const field = checkField('draw', given)
  const grid = gridOver(
    checkBounds(options.bounds ?? boundsToFill(field, width, height)),
    width,
    height,
  )
  const settings = settingsOn(grid, options)
  compile(field, 2, settings).params.inputs(settings)
  const range = checkRange(options.range ?? (float ? [0, 1] : shownRange(field)))
  return { field, grid, settings: { ...settings, params: { ...settings.params } }, range }
}

/** While a changed graph compiles, the one before it is drawn in the new view. */
export const standingIn = (shown: Frame, { grid, settings: { time } }: Frame): Frame => ({
  ...shown,
  grid,
  settings: { ...shown.settings, time },
})

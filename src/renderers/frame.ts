/** Checks a draw's options and resolves them into a frame: a field, a grid and a range of values. */

import type { BakeOptions } from '../bake/plan/options.ts'
import { checkBounds } from '../graph/bounds.ts'
import { checkField } from '../graph/check-arguments.ts'
import type { Field, FieldKind, Node } from '../graph/field.ts'
import type { Settings } from '../graph/inputs.ts'
import { compile } from '../graph/lower.ts'
import { boundsToFill, checkRange, type Range, shownRange } from '../graph/view.ts'
import { type Grid, gridOver, settingsOn } from '../jobs/job.ts'

/**
 * The most operations in one draw call. A weak GPU does them in about 0.2 s, and the system's watchdog
 * allows 2 s.
 */
export const MOST_OPERATIONS_A_DRAW = 1e10

export interface FrameOptions extends Pick<BakeOptions, 'params' | 'time' | 'bounds' | 'fade'> {
  /** The values shown as black and white. Default: the field's range, or no scaling in a float target. */
  readonly range?: Range
}

export interface TargetOptions {
  readonly width: number
  /** Default: the width. */
  readonly height?: number
  /** Whether the target stores values unscaled, as unfiltered float32. By default they are scaled into bytes. */
  readonly float?: boolean
}

/** The part of a frame that decides its shader. */
export interface Subject {
  readonly field: Node
  readonly settings: Settings
}

export interface Frame extends Subject {
  readonly grid: Grid
  /** The values that become 0 and 1. */
  readonly range: Range
}

export function planFrame(
  input: Field<FieldKind>,
  options: FrameOptions,
  { width, height, float }: Required<TargetOptions>,
): Frame {
  const field = checkField('draw', input)
  const grid = gridOver(
    checkBounds(options.bounds ?? boundsToFill(field, width, height)),
    width,
    height,
  )
  const settings = settingsOn(grid, options)
  // Checks the params and the time.
  compile(field, 2, settings).params.inputs(settings)
  const range = checkRange(options.range ?? (float ? [0, 1] : shownRange(field)))
  return { field, grid, settings: { ...settings, params: { ...settings.params } }, range }
}

/** Cuts a frame into strips of rows, each quick enough to draw without tripping the GPU's watchdog. */
export function stripsOf({ field, settings, grid }: Frame): { y: number; height: number }[] {
  const { work } = compile(field, 2, settings).cost
  const rows = Math.ceil(Math.min(MOST_OPERATIONS_A_DRAW / (work * grid.width), grid.height))
  const strips = []
  for (let y = 0; y < grid.height; y += rows)
    strips.push({ y, height: Math.min(rows, grid.height - y) })
  return strips
}

/** Returns the frame to draw while a changed graph compiles: the previous graph, with the new view and time. */
export const standingIn = (shown: Frame, { grid, settings: { time } }: Frame): Frame => ({
  ...shown,
  grid,
  settings: { ...shown.settings, time },
})

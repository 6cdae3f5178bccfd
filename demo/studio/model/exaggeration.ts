/**
 * Chooses how far to stretch heights so that a field looks like land. A "lift" is the factor from a
 * field's values to the view's units, in which the world's longer side is 1.
 */

import { type PointAt, pointsIn, surveyAt } from './survey.ts'
import type { BoundField } from './view-content.ts'
import { extentOf, type World } from './world.ts'

/** The distance over which slopes are measured, as a share of the world's size. */
const STRIDE = 0.01
/** The steepest average slope that still looks like land. */
const STEEPEST_MEAN = 0.27
/** The most relief on a flat world, as a share of its size. */
const HIGHEST_ON_A_PLAIN = 0.13

/**
 * The greatest lift that keeps the relief within `highest`, and the average slope within
 * `STEEPEST_MEAN`. `aside` gives the points one stride from those of `here`. Undefined for a flat
 * field.
 */
export function fittedLift(
  land: BoundField,
  here: PointAt,
  aside: PointAt,
  highest: number,
): number | undefined {
  const [{ values, low, high }, other] = [here, aside].map((pointAt) => surveyAt(land, 0, pointAt))
  const rise = values.reduce(
    (sum, value, index) => sum + (Math.abs(value - other.values[index]) || 0),
    0,
  )
  const slope = rise / values.length / STRIDE
  return high > low ? Math.min(highest / (high - low), STEEPEST_MEAN / slope) : undefined
}

/** The lift that shows a world at its true heights. */
export const trueLift = (world: World): number => world.scale / Math.max(...extentOf(world))

export function fittedExaggeration(land: BoundField, world: World): number {
  const here = pointsIn(world.bounds)
  const lift =
    land.field.kind === 'scalar'
      ? fittedLift(land, here, (u, v) => here(u + STRIDE, v), HIGHEST_ON_A_PLAIN)
      : undefined
  return lift ? Number((lift / trueLift(world)).toPrecision(2)) : 1
}

/** How far heights must be stretched to look like land. */

import { type PointAt, pointsIn, surveyAt } from './survey.ts'
import type { Layer } from './view-content.ts'
import { extentOf, type World } from './world.ts'

/** As shares of the ground's size: the stride over which slopes are taken. */
const STRIDE = 0.01
const STEEPEST_MEAN = 0.27
const HIGHEST_ON_A_PLAIN = 0.13

/** The factor that takes values to shares of the ground's size, with no more relief than `highest`. `aside` lies a stride away. */
export function fittedLift(
  land: Layer,
  here: PointAt,
  aside: PointAt,
  highest: number,
): number | undefined {
  const [{ values, low, high }, other] = [here, aside].map((pointAt) => surveyAt(land, 0, pointAt))
  const rise = values.reduce(
    (sum, value, place) => sum + (Math.abs(value - other.values[place]) || 0),
    0,
  )
  const slope = rise / values.length / STRIDE
  return high > low ? Math.min(highest / (high - low), STEEPEST_MEAN / slope) : undefined
}

/** Of a world at its true heights. */
export const trueLift = (world: World): number => world.scale / Math.max(...extentOf(world))

export function fittedExaggeration(land: Layer, world: World): number {
  const here = pointsIn(world.bounds)
  const lift =
    land.field.kind === 'scalar'
      ? fittedLift(land, here, (u, v) => here(u + STRIDE, v), HIGHEST_ON_A_PLAIN)
      : undefined
  return lift ? Number((lift / trueLift(world)).toPrecision(2)) : 1
}

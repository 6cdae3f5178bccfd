/** Estimates a field's values over an area, from a few thousand samples on the CPU. */
import { type Bounds, sampler } from 'noiseloom'
import type { BoundField } from './view-content.ts'

export interface Survey {
  readonly values: readonly number[]
  readonly low: number
  readonly high: number
}

const SIDE = 48

/** Maps the unit square onto the area that is surveyed. */
export type PointAt = (u: number, v: number) => [number, number, number?]

export const pointsIn =
  ([x0, y0, x1, y1]: Bounds): PointAt =>
  (u, v) => [x0 + u * (x1 - x0), y0 + v * (y1 - y0)]

export function surveyAt({ field, params }: BoundField, time: number, pointAt: PointAt): Survey {
  const at = sampler(field, { params, time })
  // Irrational steps (the R2 sequence) spread the samples evenly, and keep them off the noise's
  // lattice points.
  const values = Array.from({ length: SIDE ** 2 }, (_, index) =>
    at(...pointAt((index * 0.7548776662) % 1, (index * 0.569840291) % 1)),
  )
    .flat()
    .filter(Number.isFinite)
  return { values, low: Math.min(...values), high: Math.max(...values) }
}

export const survey = (bound: BoundField, time: number, bounds: Bounds): Survey =>
  surveyAt(bound, time, pointsIn(bounds))

/** The greatest difference between opposite edges of the bounds. */
export function seamOf(
  { field, params }: BoundField,
  time: number,
  [x0, y0, x1, y1]: Bounds,
): number {
  const at = sampler(field, { params, time })
  const gap = (a: number | number[], b: number | number[]): number =>
    Math.max(...[a].flat().map((part, index) => Math.abs(part - [b].flat()[index])))
  const gaps = Array.from({ length: 200 }, (_, index) => {
    const [x, y] = [
      x0 + ((x1 - x0) * (index + 0.37)) / 200,
      y0 + ((y1 - y0) * (index + 0.37)) / 200,
    ]
    return Math.max(gap(at(x0, y), at(x1, y)), gap(at(x, y0), at(x, y1)))
  })
  return Math.max(...gaps)
}

/** What a field's values are like over a rectangle, from a few thousand samples on the CPU. */
import { type Bounds, sampler } from 'noiseloom'
import type { Layer } from './view-content.ts'

export interface Survey {
  readonly values: readonly number[]
  readonly low: number
  readonly high: number
}

const SIDE = 48

/** From two shares, each from 0 to 1. */
export type PointAt = (u: number, v: number) => [number, number, number?]

export const pointsIn =
  ([x0, y0, x1, y1]: Bounds): PointAt =>
  (u, v) => [x0 + u * (x1 - x0), y0 + v * (y1 - y0)]

export function surveyAt({ field, params }: Layer, time: number, pointAt: PointAt): Survey {
  const at = sampler(field, { params, time })
  // Irrational steps keep the samples off the lattices.
  const values = Array.from({ length: SIDE ** 2 }, (_, place) =>
    at(...pointAt((place * 0.7548776662) % 1, (place * 0.569840291) % 1)),
  )
    .flat()
    .filter(Number.isFinite)
  return { values, low: Math.min(...values), high: Math.max(...values) }
}

export const survey = (layer: Layer, time: number, bounds: Bounds): Survey =>
  surveyAt(layer, time, pointsIn(bounds))

/** The greatest difference between opposite edges of the bounds. */
export function seamOf({ field, params }: Layer, time: number, [x0, y0, x1, y1]: Bounds): number {
  const at = sampler(field, { params, time })
  const gap = (a: number | number[], b: number | number[]): number =>
    Math.max(...[a].flat().map((part, place) => Math.abs(part - [b].flat()[place])))
  const gaps = Array.from({ length: 200 }, (_, place) => {
    const [x, y] = [
      x0 + ((x1 - x0) * (place + 0.37)) / 200,
      y0 + ((y1 - y0) * (place + 0.37)) / 200,
    ]
    return Math.max(gap(at(x0, y), at(x1, y)), gap(at(x, y0), at(x, y1)))
  })
  return Math.max(...gaps)
}

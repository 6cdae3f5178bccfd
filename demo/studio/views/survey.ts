/** What a field's values are like over a rectangle, from a few thousand samples on the CPU. */
import { type Bounds, sampler } from 'noiseloom'
import { DEFAULT_BOUNDS } from '../model/graph.ts'
import type { Live } from '../model/live.ts'

export interface Survey {
  readonly values: readonly number[]
  readonly low: number
  readonly high: number
}

const SIDE = 48

export const homeOf = ({ field }: Live): Bounds => field.bounds ?? DEFAULT_BOUNDS

export function surveyAt(
  { field, params }: Live,
  time: number,
  pointAt: (u: number, v: number) => [number, number, number?],
): Survey {
  const at = sampler(field, { params, time })
  // Irrational steps keep the samples off the lattices.
  const values = Array.from({ length: SIDE ** 2 }, (_, place) =>
    at(...pointAt((place * 0.7548776662) % 1, (place * 0.569840291) % 1)),
  )
    .flat()
    .filter(Number.isFinite)
  return { values, low: Math.min(...values), high: Math.max(...values) }
}

export const survey = (live: Live, time: number, [x0, y0, x1, y1]: Bounds): Survey =>
  surveyAt(live, time, (u, v) => [x0 + u * (x1 - x0), y0 + v * (y1 - y0)])

/** The greatest difference between opposite edges of the field's bounds. */
export function seamOf(live: Live, time: number): number {
  const [x0, y0, x1, y1] = homeOf(live)
  const at = sampler(live.field, { params: live.params, time })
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

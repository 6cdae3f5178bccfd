/** Chooses how far apart a bake's anchors sit. */

import { type Grid, pointOf } from '../bake/job.ts'
import type { Fn } from '../compiler/program.ts'
import { type Interval, rangeOf } from '../compiler/range.ts'

export const WIDEST_SPACING = 1024
const PROBES = 32
/** The relative error that a float32 offset gathers on its way into a kernel. */
const OFFSET_ERROR = 2 ** -23
/** The share of the range that this error may take: half of what parity allows. */
const BUDGET = 2 ** -17

/** The field's value at one of some fixed points, moved by `slip` samples. */
export type Probe = (probe: number, slip: number) => number[]

/** Steps of the plastic number spread points evenly, and keep them off the lattices. */
export const probeOver =
  (grid: Grid, valueAt: (point: number[]) => number[]): Probe =>
  (probe, slip) =>
    valueAt(
      pointOf(
        grid,
        ((probe * 0.7548776662) % 1) * grid.width + slip,
        ((probe * 0.569840291) % 1) * grid.height + (probe % 2 ? slip : -slip),
      ),
    )

/**
 * Samples from one anchor to the next: a power of two. It is found by moving the reference, at a
 * few fixed points, by the error that the farthest offset would carry. So it depends on the graph
 * and the grid, never on how the work is cut up.
 */
export function anchorSpacing(main: Fn, inputs: readonly number[], valueAt: Probe): number {
  const values: number[] = []
  const changes: number[] = []
  for (let probe = 1; probe <= PROBES; probe++) {
    const [here, there] = [valueAt(probe, 0), valueAt(probe, WIDEST_SPACING * OFFSET_ERROR)]
    values.push(...here)
    changes.push(Math.max(...here.map((x, place) => Math.abs(there[place] - x) || 0)))
  }
  const [low, high] = rangeOf(
    main,
    inputs.map((value): Interval => [value, value]),
  )
  const span = Number.isFinite(high - low) ? high - low : 2 * Math.max(...values.map(Math.abs))
  // The greatest change may be a jump, which no spacing would help.
  const change = changes.sort((a, b) => b - a)[1]
  let spacing = WIDEST_SPACING
  while (spacing > 1 && change * (spacing / WIDEST_SPACING) > span * BUDGET) spacing /= 2
  return spacing
}

/** Chooses how far apart a bake's anchors sit. */

import type { Evaluate } from '../compiler/interpret.ts'
import { exactly, rangeOf } from '../compiler/range.ts'
import { type Job, pointOf } from './job.ts'
import { type Probe, probeOf, spotOf } from './probe.ts'

export const WIDEST_SPACING = 1024
const PROBES = 32
/** The relative error that a float32 offset gathers on its way into a kernel. */
const OFFSET_ERROR = 2 ** -23
/** The share of the range that this error may take: half of what parity allows. */
export const BUDGET = 2 ** -17

/** One of some fixed points, moved by `slip` samples. */
type Spot = (count: number, slip: number) => number[]

/**
 * Samples from one anchor to the next: a power of two. It is found by moving the reference, at a
 * few fixed points, by the error that the farthest offset would carry. So it depends on the graph
 * and the grid, never on how the work is cut up. A grid of a short `side` has one anchor at any
 * wide spacing, so for it a few probes and their own spread often settle the matter.
 */
export function anchorSpacing(
  { main, inputs, valueAt }: Probe,
  spot: Spot,
  side = Infinity,
): number {
  const values: number[] = []
  const changes: number[] = []
  for (let probe = 1; probe <= PROBES; probe++) {
    const [here, there] = [0, WIDEST_SPACING * OFFSET_ERROR].map((slip) =>
      valueAt(spot(probe, slip)),
    )
    values.push(...here)
    changes.push(Math.max(...here.map((x, index) => Math.abs(there[index] - x) || 0)))
    if (
      probe === 8 + (side >> 4) &&
      Math.max(...changes) * 2 * side <
        (Math.max(...values) - Math.min(...values)) * BUDGET * WIDEST_SPACING
    )
      return WIDEST_SPACING
  }
  // The greatest change may be a jump, which no spacing would help.
  const change = changes.sort((a, b) => b - a)[1] / WIDEST_SPACING
  const [low, high] = rangeOf(main, inputs.map(exactly))
  const span = Number.isFinite(high - low) ? high - low : 2 * Math.max(...values.map(Math.abs))
  let spacing = WIDEST_SPACING
  while (spacing > 1 && change * spacing > span * BUDGET) spacing /= 2
  return spacing
}

export const spacingOf = (job: Job, evaluate: Evaluate): number =>
  job.spacing ??
  anchorSpacing(
    probeOf(job, evaluate),
    (count, slip) => {
      const [i, j] = spotOf(job.grid, count)
      return pointOf(job.grid, i + slip, j + (count % 2 ? slip : -slip))
    },
    Math.max(job.grid.width, job.grid.height),
  )

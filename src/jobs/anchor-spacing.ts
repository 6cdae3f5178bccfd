/** Chooses how far apart a bake's anchors sit. */

import { exactly, rangeOf } from '../compiler/range.ts'
import { type Job, pointOf } from './job.ts'
import { ofWholeGrid, type Probe, probeOf, spotOf } from './probe.ts'
import { sliceOf } from './slices.ts'

/** The greatest distance between anchors, in samples. */
export const WIDEST_SPACING = 1024
const PROBES = 32
/** The relative error that a float32 offset gathers on its way into a kernel. */
const OFFSET_ERROR = 2 ** -23
/** The share of the range that this error may take: half of what parity allows. */
export const BUDGET = 2 ** -17

/** In samples: how far off a point may be, at the widest spacing. */
const WIDEST_SLIP = WIDEST_SPACING * OFFSET_ERROR
/** An endless grid is probed only round the origin, so its anchors stay close in case it is flat there. */
const WIDEST_ENDLESS_SPACING = 256
/** A volume's slices take turns at this many probes, or have one each if there are more of them. */
const LEAST_SLICE_PROBES = 12

/** Returns probe point number `count`, moved by `slip` samples. */
type ProbePoint = (count: number, slip: number) => number[]

function greatestChange(here: readonly number[], there: readonly number[]): number {
  let change = 0
  for (let part = 0; part < here.length; part++)
    change = Math.max(change, Math.abs(there[part] - here[part]) || 0)
  return change
}

/**
 * Returns the samples from one anchor to the next: a power of two. It is found by moving the reference, at a
 * few fixed points, by the error that the farthest offset would carry. So it depends on the graph
 * and the grid, never on how the work is cut up. A grid of a short `side` has one anchor at any
 * wide spacing, so for it a few probes and their own spread often settle the matter.
 */
export function anchorSpacing(
  { main, inputs, valueAt }: Probe,
  spot: ProbePoint,
  side = Infinity,
): number {
  const values: number[] = []
  const changes: number[] = []
  for (let probe = 1; probe <= PROBES; probe++) {
    const here = valueAt(spot(probe, 0))
    values.push(...here)
    changes.push(greatestChange(here, valueAt(spot(probe, WIDEST_SLIP))))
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
  // Halve the spacing until the error at the farthest offset fits the budget.
  let spacing = WIDEST_SPACING
  while (spacing > 1 && change * spacing > span * BUDGET) spacing /= 2
  return spacing
}

const spotsOn =
  ({ grid }: Job): ProbePoint =>
  (count, slip) => {
    const [i, j] = spotOf(grid, count)
    return pointOf(grid, i + slip, j + (count % 2 ? slip : -slip))
  }

/** A volume has one spacing, which must suit its steepest slice. Any slice may be that one, so each is probed. */
function steepestSlice(job: Job): Job {
  const { slices } = job
  if (!slices) return job
  const spot = spotsOn(job)
  let steepest = { slice: sliceOf(job, 0), change: 0 }
  for (let count = 0; count < Math.max(slices.length, LEAST_SLICE_PROBES); count++) {
    const slice = sliceOf(job, count % slices.length)
    const { valueAt } = probeOf(slice)
    const change = greatestChange(
      valueAt(spot(count + 1, 0)),
      valueAt(spot(count + 1, WIDEST_SLIP)),
    )
    if (change > steepest.change) steepest = { slice, change }
  }
  return steepest.slice
}

const probedSpacing = ofWholeGrid((job) =>
  anchorSpacing(
    probeOf(steepestSlice(job)),
    spotsOn(job),
    Math.max(job.grid.width, job.grid.height),
  ),
)

/** Returns the samples from one of a job's anchors to the next. A part of a larger grid has that grid's. */
export const spacingOf = (job: Job): number =>
  job.spacing ??
  Math.min(probedSpacing(job), job.whole === 'endless' ? WIDEST_ENDLESS_SPACING : WIDEST_SPACING)

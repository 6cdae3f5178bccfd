/** Evaluates a job's field in float64 at a few points, to learn about it before or after the bake. */
import { RecentCache } from '../base/recent-cache.ts'
import { evaluate } from '../compiler/interpret.ts'
import type { Fn } from '../compiler/program.ts'
import { referenceAt } from '../compiler/reference.ts'
import { compile } from '../graph/lower.ts'
import type { Grid, Job } from './job.ts'

export interface Probe {
  readonly main: Fn
  readonly inputs: readonly number[]
  valueAt(point: number[]): number[]
}

export function probeOf(
  { field, settings, avoidsEval }: Pick<Job, 'field' | 'settings' | 'avoidsEval'>,
  dimensions = 2,
): Probe {
  const { main, params } = compile(field, dimensions, settings)
  const inputs = params.inputs(settings)
  const run = avoidsEval ? evaluate : referenceAt
  return { main, inputs, valueAt: (point) => run(main, point, inputs) }
}

/**
 * Returns the place of probe number `count`, as shares of a grid's width and height. Steps of the plastic
 * number (the R2 sequence) spread the probes evenly, and keep them off the lattice, where gradient noise is 0.
 */
export const sharesOfSpot = (count: number): [number, number] => [
  (count * 0.7548776662) % 1,
  (count * 0.569840291) % 1,
]

/** Returns the place of probe number `count`, in samples. */
export function spotOf({ width, height }: Grid, count: number): [number, number] {
  const shares = sharesOfSpot(count)
  return [shares[0] * width, shares[1] * height]
}

/** An endless grid is probed over this many samples each way, round the origin. */
const ENDLESS_SIDE = 4096
const ENDLESS_SLICES = 32

/** Returns the job that stands for the whole grid of which `part` is a chunk or a tile. */
function wholeOf(part: Job): Job {
  const { whole = part.grid, grid, slices } = part
  if (whole !== 'endless') return { ...part, grid: whole, whole: undefined }
  const start = -ENDLESS_SIDE / 2
  const zOf = (index: number): number =>
    (start + (index * ENDLESS_SIDE) / ENDLESS_SLICES) * grid.stepX
  return {
    ...part,
    whole: undefined,
    grid: { ...grid, width: ENDLESS_SIDE, height: ENDLESS_SIDE, first: [start, start] },
    slices: slices && Array.from({ length: ENDLESS_SLICES }, (_, index) => zOf(index)),
  }
}

/**
 * Wraps a question about a job, so that chunks and tiles ask it of their whole grid. Neighbours then
 * get the same answer, and only the first of them pays for the probes.
 */
export function ofWholeGrid<Result>(compute: (job: Job) => Result): (job: Job) => Result {
  const answers = new WeakMap<Fn, RecentCache<string, Result>>()
  return (job) => {
    const { whole, grid, slices, settings } = job
    if (!whole) return compute(job)
    const { main, params } = compile(job.field, 2, settings)
    if (!answers.has(main)) answers.set(main, new RecentCache<string, Result>(32))
    const cache = answers.get(main) as RecentCache<string, Result>
    const place =
      whole === 'endless' ? `${grid.stepX} ${!!slices}` : JSON.stringify([whole, slices])
    return cache.get(`${place} ${params.inputs(settings)}`, () => compute(wholeOf(job)))
  }
}

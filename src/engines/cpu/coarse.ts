/**
 * Decides which parts of a job to compute on a coarser grid and interpolate. The decision depends on
 * the whole grid, so that cutting a job into parts never changes a sample.
 */

import { RecentCache } from '../../base/recent-cache.ts'
import { type Coarsened, coarsen } from '../../compiler/coarse/index.ts'
import type { Fn } from '../../compiler/program.ts'
import { exactly, type Interval, rangeOf } from '../../compiler/range.ts'
import { compile } from '../../graph/lower.ts'
import { nodesOf } from '../../graph/walk.ts'
import { BUDGET } from '../../jobs/anchor-spacing.ts'
import { type Job, pointOf } from '../../jobs/job.ts'
import { probeOf, spotOf } from '../../jobs/probe.ts'
import { derivativesOf, isSeparable } from '../../nodes/shared/float64/derivatives.ts'
import { SimdProgram } from './program.ts'

/** A job of fewer operations than this is computed sooner than a coarse grid could be planned. */
const LEAST_WORK = 3e9
const PROBES = 64
/** The error budget is a fraction of the range, or of this many times the samples' spread if that is less. */
const SPREADS = 4
/**
 * The error allowed, as a fraction of the mean difference between neighbouring samples, so that slopes
 * stay true at any zoom.
 */
const RELIEF_BUDGET = 2 ** -4
/** How far the coarse samples reach beyond the grid, in samples. */
const APRON = 16

/** Returns the absolute error that interpolation may add: the least that any channel allows. */
export function errorBudget(job: Job): number {
  const { main, inputs, valueAt } = probeOf(job)
  const values: number[][] = []
  const steps: number[][] = []
  for (let probe = 1; probe <= PROBES; probe++) {
    const [i, j] = spotOf(job.grid, probe)
    // Compare each probe with its neighbour, along x and along y alternately.
    const [here, next] = [0, 1].map((by) =>
      valueAt(pointOf(job.grid, i + by * (probe % 2), j + by * (1 - (probe % 2)))),
    )
    values.push(here)
    steps.push(here.map((value, channel) => Math.abs(next[channel] - value)))
  }
  const [low, high] = rangeOf(main, inputs.map(exactly))
  const channelBudget = (_: number, channel: number): number => {
    const channelValues = values.map((value) => value[channel])
    const span = Math.min(
      high - low,
      SPREADS * (Math.max(...channelValues) - Math.min(...channelValues)),
    )
    const meanStep = steps.reduce((sum, step) => sum + step[channel], 0) / PROBES
    return Math.min(BUDGET * span, RELIEF_BUDGET * meanStep)
  }
  return Math.min(...values[0].map(channelBudget))
}

export function coarsened(job: Job): Coarsened | undefined {
  const { field, grid } = job
  const { main, inputs } = probeOf(job)
  const corners = [
    pointOf(grid, -APRON, -APRON),
    pointOf(grid, grid.width + APRON, grid.height + APRON),
  ]
  const surroundings = {
    inputs: inputs.map(exactly),
    ranges: [0, 1].map((axis): Interval => {
      const ends = corners.map((corner) => corner[axis])
      return [Math.min(...ends), Math.max(...ends)]
    }),
    steps: [grid.stepX, grid.stepY],
    derivativesOf,
    isSeparable,
    isContinuous: ![...nodesOf(field)].some(({ type }) => type.jumps),
  }
  return coarsen(main, surroundings, errorBudget(job))
}

interface CoarseCache {
  /** Keyed by the grid and the inputs. */
  readonly byJob: RecentCache<string, { readonly program?: SimdProgram }>
  readonly byCode: RecentCache<string, SimdProgram>
}

const caches = new WeakMap<Fn, CoarseCache>()

/** Whether one slice of the job is enough work to repay the planning of a coarse grid. */
export function mayBeCoarse({ field, settings, grid, whole = grid }: Job): boolean {
  if (whole === 'endless') return false
  return whole.width * whole.height * compile(field, 2, settings).cost.work >= LEAST_WORK
}

/** Returns the program that interpolates from a coarse grid, or undefined if every sample must be computed. */
export function coarseProgramOf(job: Job): SimdProgram | undefined {
  const { whole: grid = job.grid, settings } = job
  const { main, params } = compile(job.field, 2, settings)
  if (grid === 'endless' || !mayBeCoarse(job)) return undefined
  const cache = caches.get(main) ?? { byJob: new RecentCache(32), byCode: new RecentCache(32) }
  caches.set(main, cache)
  return cache.byJob.get(JSON.stringify([grid, params.inputs(settings)]), () => {
    const plan = coarsened({ ...job, grid })
    return {
      program: plan && cache.byCode.get(plan.key, () => new SimdProgram(plan.main, plan.stride)),
    }
  }).program
}

/** Decides what of a job to compute on a coarser grid. It goes by the whole grid, so no cut changes a bit. */

import { RecentCache } from '../../base/recent-cache.ts'
import { type Coarsened, coarsen } from '../../compiler/coarse/index.ts'
import type { Fn } from '../../compiler/program.ts'
import { exactly, type Interval, rangeOf } from '../../compiler/range.ts'
import { nodesOf } from '../../graph/field.ts'
import { compile } from '../../graph/lower.ts'
import { BUDGET } from '../../jobs/anchor-spacing.ts'
import { type Job, pointOf } from '../../jobs/job.ts'
import { probeOf, spotOf } from '../../jobs/probe.ts'
import { derivativesOf, isSeparable } from '../../nodes/shared/float64/derivatives.ts'
import { SimdProgram } from './program.ts'

/** In operations. Less work than this is done sooner than it could be planned. */
const LEAST_WORK = 3e9
const PROBES = 64
/** The budget is a share of the range, or of so many times the spread if that is less. */
const SPREADS = 4
/** As a share of the usual step from one sample to the next, so that slopes stay true at any zoom. */
const RELIEF_BUDGET = 2 ** -4
/** In samples: how far beyond the grid its coarse samples lie. */
const APRON = 16

export function errorBudget(job: Job): number {
  const { main, inputs, valueAt } = probeOf(job)
  const [values, steps] = [[] as number[][], [] as number[][]]
  for (let probe = 1; probe <= PROBES; probe++) {
    const [i, j] = spotOf(job.grid, probe)
    const [here, next] = [0, 1].map((by) =>
      valueAt(pointOf(job.grid, i + by * (probe % 2), j + by * (1 - (probe % 2)))),
    )
    values.push(here)
    steps.push(here.map((value, channel) => Math.abs(next[channel] - value)))
  }
  const [low, high] = rangeOf(main, inputs.map(exactly))
  const ofChannel = (_: number, channel: number): number => {
    const own = values.map((value) => value[channel])
    const span = Math.min(high - low, SPREADS * (Math.max(...own) - Math.min(...own)))
    const meanStep = steps.reduce((sum, step) => sum + step[channel], 0) / PROBES
    return Math.min(BUDGET * span, RELIEF_BUDGET * meanStep)
  }
  return Math.min(...values[0].map(ofChannel))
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

interface Plans {
  /** By the grid and the inputs. */
  readonly byJob: RecentCache<string, { readonly program?: SimdProgram }>
  readonly byCode: RecentCache<string, SimdProgram>
}

const plans = new WeakMap<Fn, Plans>()

/** Whether one slice of the job is enough work to repay the planning of a coarse grid. */
export function mayBeCoarse({ field, settings, grid, whole = grid }: Job): boolean {
  if (whole === 'endless') return false
  return whole.width * whole.height * compile(field, 2, settings).cost.work >= LEAST_WORK
}

/** Gives nothing if every sample is to be computed. */
export function coarseProgramOf(job: Job): SimdProgram | undefined {
  const { whole: grid = job.grid, settings } = job
  const { main, params } = compile(job.field, 2, settings)
  if (grid === 'endless' || !mayBeCoarse(job)) return undefined
  const known = plans.get(main) ?? { byJob: new RecentCache(32), byCode: new RecentCache(32) }
  plans.set(main, known)
  return known.byJob.get(JSON.stringify([grid, params.inputs(settings)]), () => {
    const plan = coarsened({ ...job, grid })
    return {
      program: plan && known.byCode.get(plan.key, () => new SimdProgram(plan.main, plan.stride)),
    }
  }).program
}

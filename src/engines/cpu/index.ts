/**
 * The `cpu` engine: WebAssembly for four samples at once. It takes the same anchored program as a
 * shader does. `codegen` writes the module, `grids` and `points` cut the work into tasks, each with
 * its anchors' tables, and `runner` does a task on a thread. A job that float64 would finish sooner
 * goes to the reference engine.
 */

import { spacingOf } from '../../jobs/anchor-spacing.ts'
import type { Engine } from '../../jobs/engine.ts'
import type { Job } from '../../jobs/job.ts'
import { openReference } from '../reference/index.ts'
import type { Rows } from '../reference/rows.ts'
import type { Simulator } from '../simulating.ts'
import { sliceBySlice } from '../slice-by-slice.ts'
import { Pool, type RunnerType, type Threads } from '../threads/pool.ts'
import { mayBeCoarse } from './coarse.ts'
import { needsFloat64, simdBands } from './grids.ts'
import type { Runnable, Task } from './runner.ts'
import type { SimdPool } from './tasks.ts'

/** The code that the engine's threads run. The caller chooses it, so that a page ships only what it uses. */
export interface CpuRunners {
  readonly simd: RunnerType<Runnable, Task>
  readonly float64: RunnerType<Job, Rows>
}

export interface CpuEngine extends Engine {
  /** The SIMD threads, which also sample scattered points. */
  readonly pool: SimdPool
  readonly simulator: Simulator
}

const SIMD = 'WebAssembly SIMD'

/** Opens the engine. `first` is the job that it will begin with, so that `renderer` is right from the start. */
export function openCpu(threads: Threads, runners: CpuRunners, first?: Job): CpuEngine {
  const pool = new Pool(runners.simd, threads)
  const reference = openReference(threads, runners.float64)
  const methodFor = (job?: Job): string => (job && needsFloat64(job) ? 'float64' : SIMD)
  const used = new Set<string>()
  return {
    pool,
    simulator: { threads, bands: reference.bands },
    get renderer() {
      const methods = used.size > 0 ? [...used] : [methodFor(first)]
      return `${methods.join(' and ')} on up to ${pool.size} CPU threads`
    },
    bands(requested, signal, { into } = {}) {
      const job = requested.spacing ? requested : { ...requested, spacing: spacingOf(requested) }
      const method = methodFor(job)
      used.add(method)
      if (method !== SIMD) return reference.bands(job, signal)
      // Small slices of a volume share tasks. A large one gets a coarse grid of its own.
      return job.slices && mayBeCoarse(job)
        ? sliceBySlice(job, (flat) => simdBands(pool, flat, signal))
        : simdBands(pool, job, signal, into)
    },
    async close() {
      pool.close()
      await reference.close()
    },
  }
}

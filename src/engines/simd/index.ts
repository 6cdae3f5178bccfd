/**
 * The `cpu` engine: WebAssembly for four samples at once. It takes the same anchored program as a
 * shader does. `codegen` writes the module, `grids` and `points` cut the work into tasks, each with
 * its anchors' tables, and `runner` does a task on a thread. `baker` is the same for users to hold.
 */

import { spacingOf } from '../../bake/anchor-spacing.ts'
import type { Engine } from '../../bake/engine.ts'
import type { Job } from '../../bake/job.ts'
import { Pool, type Threads } from '../pool.ts'
import { openReference } from '../reference/index.ts'
import { sliceBySlice } from '../slice-by-slice.ts'
import { mayBeCoarse } from './coarse.ts'
import { needsFloat64, simdBands } from './grids.ts'
import { createRunner } from './thread.ts'
import script from './thread.ts?script'

const SIMD = 'WebAssembly SIMD'

/** `first` is the job that it will begin with, so that its `renderer` is true from the start. */
export function openSimd(threads: Threads, first?: Job): Engine {
  const pool = new Pool({ create: createRunner, script }, threads)
  const reference = openReference(threads)
  const methodFor = (job?: Job): string => (job && needsFloat64(job) ? 'float64' : SIMD)
  const used = new Set<string>()
  return {
    get renderer() {
      const methods = used.size > 0 ? [...used] : [methodFor(first)]
      return `${methods.join(' and ')} on up to ${pool.size} CPU threads`
    },
    bands(given, signal) {
      const job = { ...given, spacing: spacingOf(given) }
      const method = methodFor(job)
      used.add(method)
      if (method !== SIMD) return reference.bands(job, signal)
      // Small slices share tasks. A large one has a coarse grid of its own.
      return mayBeCoarse(job)
        ? sliceBySlice(job, (flat) => simdBands(pool, flat, signal))
        : simdBands(pool, job, signal)
    },
    async close() {
      pool.close()
      await reference.close()
    },
  }
}

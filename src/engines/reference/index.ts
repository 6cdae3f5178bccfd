/**
 * The `reference` engine: the program as float64 JavaScript, with each kernel's independent twin in
 * place of its GLSL. Every other engine is measured against it. `rows` computes grids, and `sampler`
 * single points.
 */
import type { Engine } from '../../jobs/engine.ts'
import type { Job } from '../../jobs/job.ts'
import { sliceBySlice } from '../slice-by-slice.ts'
import { Pool, type RunnerType, type Threads } from '../threads/pool.ts'
import { type Rows, referenceBands } from './rows.ts'

export function openReference(threads: Threads, runner: RunnerType<Job, Rows>): Engine {
  const pool = new Pool(runner, threads)
  return {
    renderer: `float64 on up to ${pool.size} CPU threads`,
    bands: (job, signal) => sliceBySlice(job, (flat) => referenceBands(pool, flat, signal)),
    close: async () => pool.close(),
  }
}

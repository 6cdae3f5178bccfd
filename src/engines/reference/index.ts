/**
 * The `reference` engine: the program as float64 JavaScript, with each kernel's independent twin in
 * place of its GLSL. It is the judge of every other engine. `sampler` is the same at single points.
 */
import type { Engine } from '../../bake/engine.ts'
import { packJob } from '../packed-job.ts'
import { Pool, type Threads } from '../pool.ts'
import { ROW_RUNNER, referenceBands } from './rows.ts'
import script from './thread.ts?script'

export function openReference(threads: Threads): Engine {
  const pool = new Pool({ ...ROW_RUNNER, script, pack: packJob }, threads)
  return {
    renderer: `float64 on up to ${pool.size} CPU threads`,
    bands: (job, signal) => referenceBands(pool, job, signal),
    close: async () => pool.close(),
  }
}

/** The float64 runner for Node. Its threads lower the graph again, so their script holds every node. */
import type { Job } from '../../jobs/job.ts'
import { packJob } from '../packed-job.ts'
import type { RunnerType } from '../threads/pool.ts'
import { createRowRunner, type Rows } from './rows.ts'
import script from './thread.ts?script'

export const THREADED_ROW_RUNNER: RunnerType<Job, Rows> = {
  create: createRowRunner,
  script,
  pack: packJob,
}

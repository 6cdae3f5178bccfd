/** What the reference engine's threads run. */
import { type PackedJob, unpackJob } from '../packed-job.ts'
import type { Message, TaskResult } from '../threads/pool.ts'
import { createRowRunner, type Rows } from './rows.ts'

export function createRunner(): (message: Message<PackedJob, Rows>) => TaskResult {
  const run = createRowRunner()
  return ({ setup, ...task }) => run({ ...task, setup: setup && unpackJob(setup) })
}

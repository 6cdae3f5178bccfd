/** Computes the rows of a job in float64. */

import { referenceOf } from '../../compiler/reference.ts'
import { compile } from '../../graph/lower.ts'
import type { Band } from '../../jobs/engine.ts'
import type { Job } from '../../jobs/job.ts'
import type { Message, Pool, RunnerType, TaskResult } from '../threads/pool.ts'

export interface Rows {
  readonly firstRow: number
}

/** The operations in one task, which then takes some milliseconds. */
const TASK_WORK = 2e7
/** A job of fewer operations than this is done before a thread could start. */
const SMALL_WORK = 1e8
const MOST_TASK_SAMPLES = 2 ** 16

export function createRowRunner(): (message: Message<Job, Rows>) => TaskResult {
  let job: Job
  return ({ setup, firstRow, data }) => {
    job = setup ?? job
    const { main, params } = compile(job.field, 2, job.settings)
    const inputs = params.inputs(job.settings)
    const valueAt = referenceOf(main)
    const { width, channels, x0, y0, stepX, stepY, first } = job.grid
    for (let row = firstRow, offset = 0; offset < data.length; row++) {
      const y = y0 + (first[1] + row) * stepY
      for (let i = 0; i < width; i++, offset += channels) {
        const value = valueAt(inputs, x0 + (first[0] + i) * stepX, y)
        if (typeof value === 'number') data[offset] = value
        else data.set(value, offset)
      }
    }
    return { data }
  }
}

/** The float64 runner for pages. It keeps to the calling thread, since a worker would need the whole library. */
export const ROW_RUNNER: RunnerType<Job, Rows> = { create: createRowRunner }

export async function* referenceBands(
  pool: Pool<Job, Rows>,
  job: Job,
  signal?: AbortSignal,
): AsyncGenerator<Band> {
  const { width, height, channels } = job.grid
  const { work } = compile(job.field, 2, job.settings).cost
  const rows = Math.ceil(Math.min(MOST_TASK_SAMPLES, TASK_WORK / work) / width)
  const taskAt = (index: number): Rows & { length: number } => ({
    firstRow: index * rows,
    length: Math.min(rows, height - index * rows) * width * channels,
  })
  const isSmall = width * height * work < SMALL_WORK
  let firstRow = 0
  for await (const { data } of pool.run(
    { setup: job, count: Math.ceil(height / rows), taskAt, isSmall },
    signal,
  )) {
    yield { firstRow, data }
    firstRow += rows
  }
}

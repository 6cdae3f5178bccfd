/** Finds which shard a scheduler has given to this process. */

import { checkNumber } from '../base/checks.ts'
import { InputError } from '../base/errors.ts'

export interface Assignment {
  readonly shard?: readonly [index: number, count: number]
  readonly notes: string[]
}

const commonDivisor = (a: number, b: number): number => (b ? commonDivisor(b, a % b) : a)

/**
 * A rerun of some tasks knows their numbers and `--shards`, but not where the first array began. So
 * the shard is the task's number modulo the count, which deals out any array of 0-3, 1-4 or 10-13.
 */
function fromSlurm(env: NodeJS.ProcessEnv, shards: number | undefined): Assignment {
  const task = Number(env.SLURM_ARRAY_TASK_ID)
  if (shards !== undefined) return { shard: [task % shards, shards], notes: [] }
  const count = Number(env.SLURM_ARRAY_TASK_COUNT)
  const first = Number(env.SLURM_ARRAY_TASK_MIN ?? 0)
  const step = Number(env.SLURM_ARRAY_TASK_STEP ?? 1)
  const last = first + step * (count - 1)
  if (!(count >= 1) || Number(env.SLURM_ARRAY_TASK_MAX ?? last) !== last)
    throw new InputError(
      "This Slurm array's tasks are not evenly numbered, so they cannot share out the tiles. For a rerun, add --shards with the size of the first array.",
    )
  if (commonDivisor(step, count) === 1) return { shard: [task % count, count], notes: [] }
  const index = (task - first) / step
  const note = `This array's step is ${step}, so --shards cannot rerun its tasks. Rerun this one with --shard ${index}/${count}.`
  return { shard: [index, count], notes: [note] }
}

/**
 * Returns the shard that a Slurm job array or a Kubernetes indexed job assigns. `shards` is their size,
 * if the user gave it.
 */
export function assignedShard(env: NodeJS.ProcessEnv, shards: number | undefined): Assignment {
  if (shards !== undefined) checkNumber('--shards', shards, { min: 1, whole: true })
  if (env.SLURM_ARRAY_TASK_ID) return fromSlurm(env, shards)
  const index = env.JOB_COMPLETION_INDEX
  if (index && shards) return { shard: [Number(index), shards], notes: [] }
  if (index)
    throw new InputError(
      "Kubernetes gives this pod an index, but not the job's size. Add --shards with its completions.",
    )
  if (shards)
    throw new InputError(
      '--shards is for Slurm and Kubernetes, and neither gave an index. Use --shard i/n.',
    )
  return { notes: [] }
}

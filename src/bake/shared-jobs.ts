/** Puts several named outputs into one job, so that what they have in common is computed once. */

import { sizeOf } from '../compiler/program.ts'
import type { Node } from '../graph/field.ts'
import { interned } from '../graph/intern.ts'
import { compile } from '../graph/lower.ts'
import { joined } from './channels.ts'
import type { Job } from './job.ts'
import type { Part, Rounding } from './parts.ts'

export interface OutputPart extends Part {
  /** The index of the output that these channels belong to. */
  readonly output: number
}

export interface SharedJob extends Job {
  readonly parts: readonly OutputPart[]
  /** If several outputs share it: the job that would bake each alone. */
  readonly alone?: readonly Job[]
}

/** An output that may share a job. */
interface Sharer {
  readonly output: number
  readonly job: Job
  /** The job's field before it was interned. An equal one from an earlier bake would share no node with the other outputs. */
  readonly field: Node
  readonly rounding?: Rounding
}

/** Returns the job for a field, with those of the params that this field has. It refuses settings that the field cannot take. */
export function withField(job: Omit<Job, 'field'>, field: Node): Job {
  const { main, params: own } = compile(field, 2, { sampleSize: job.settings.sampleSize })
  const isOwn = ([name]: [string, number]): boolean => own.list.some((param) => param.name === name)
  const given = job.settings.params
  const params = given && Object.fromEntries(Object.entries(given).filter(isOwn))
  const settings = { ...job.settings, params }
  compile(field, 2, settings).params.inputs(settings)
  return { ...job, field, settings, grid: { ...job.grid, channels: sizeOf(main.result.type) } }
}

function partsOf(sharers: readonly Sharer[]): OutputPart[] {
  const firsts: number[] = []
  const weighted: number[] = []
  let stride = 0
  for (const { job, rounding } of sharers) {
    firsts.push(stride)
    for (const end = stride + job.grid.channels; stride < end; stride++)
      if (rounding) weighted.push(stride)
  }
  return sharers.map(({ output, job, rounding }, index) => ({
    output,
    first: firsts[index],
    channels: rounding?.isControl ? 1 : job.grid.channels,
    stride,
    weights: rounding && { ...rounding, channels: weighted },
  }))
}

function sharedBy(sharers: readonly Sharer[]): SharedJob {
  const parts = partsOf(sharers)
  const first = sharers[0].job
  if (sharers.length === 1) return { ...first, parts }
  const alone = sharers.map(({ job }) => job)
  const params = Object.assign({}, ...alone.map(({ settings }) => settings.params))
  const field = interned(joined(sharers.map((sharer) => sharer.field)))
  return {
    ...withField({ ...first, settings: { ...first.settings, params } }, field),
    parts,
    alone,
  }
}

/** Outputs that have the same grid share a job. */
export function shareJobs(sharers: readonly Sharer[]): SharedJob[] {
  if (sharers.length === 1) return [sharedBy(sharers)]
  const gridOf = ({ job }: Sharer): string => JSON.stringify({ ...job.grid, channels: 0 })
  return [...new Set(sharers.map(gridOf))].map((grid) =>
    sharedBy(sharers.filter((one) => gridOf(one) === grid)),
  )
}

/** Puts several named outputs into one job, so that what they have in common is computed once. */

import type { Node } from '../graph/field.ts'
import { interned } from '../graph/intern.ts'
import { compile, programInputs } from '../graph/lower.ts'
import { channelCount, joined } from './channels.ts'
import type { Job } from './job.ts'
import type { Part, Rounding } from './parts.ts'

export interface NamedPart extends Part {
  readonly name: string
}

export interface SharedJob extends Job {
  readonly parts: readonly NamedPart[]
  /** If there are several: the job that would bake each alone. */
  readonly alone?: readonly Job[]
}

/** The job that would bake an output alone. */
export interface OwnJob extends Job {
  /** Its `field` may be an equal one from an earlier bake, which shares no node with the other outputs. */
  readonly given: Node
}

interface Sharer {
  readonly name: string
  readonly job: OwnJob
  readonly rounding?: Rounding
}

/** The same job for another field, with those of its params that this field has. */
export function withField(job: Job, field: Node): Job {
  const own = programInputs(field).list.map(({ name }) => name)
  const given = job.settings.params
  const params =
    given && Object.fromEntries(Object.entries(given).filter(([name]) => own.includes(name)))
  const settings = { ...job.settings, params }
  compile(field, 2, settings).params.inputs(settings)
  return { ...job, field, settings, grid: { ...job.grid, channels: channelCount(field) } }
}

function partsOf(sharers: readonly Sharer[]): NamedPart[] {
  const owners = sharers.flatMap((sharer) =>
    new Array<Sharer>(sharer.job.grid.channels).fill(sharer),
  )
  const weighted = owners.flatMap(({ rounding }, channel) => (rounding ? [channel] : []))
  return sharers.map((sharer) => {
    const { name, job, rounding } = sharer
    return {
      name,
      first: owners.indexOf(sharer),
      channels: rounding?.isControl ? 1 : job.grid.channels,
      stride: owners.length,
      weights: rounding && { ...rounding, channels: weighted },
    }
  })
}

function shared(sharers: readonly Sharer[]): SharedJob {
  const [jobs, parts] = [sharers.map(({ job }) => job), partsOf(sharers)]
  const [first] = jobs
  if (jobs.length === 1) return { ...first, parts }
  const params = Object.assign({}, ...jobs.map(({ settings }) => settings.params))
  const field = interned(joined(jobs.map((job) => job.given)))
  return {
    ...withField({ ...first, settings: { ...first.settings, params } }, field),
    parts,
    alone: jobs,
  }
}

/** Those that have the same grid share a job. */
export function shareJobs(sharers: readonly Sharer[]): SharedJob[] {
  const gridOf = ({ job }: Sharer): string => JSON.stringify({ ...job.grid, channels: 0 })
  return [...new Set(sharers.map(gridOf))].map((grid) =>
    shared(sharers.filter((one) => gridOf(one) === grid)),
  )
}

/** Puts several named outputs into one job, so that what they have in common is computed once. */

import { sizeOf } from '../../compiler/program.ts'
import type { Node } from '../../graph/field.ts'
import type { Settings } from '../../graph/inputs.ts'
import { interned } from '../../graph/intern.ts'
import { type Compiled, compile } from '../../graph/lower.ts'
import { interleaved } from '../../jobs/channels.ts'
import type { Job } from '../../jobs/job.ts'
import type { Part, Rounding } from '../../jobs/parts.ts'

export interface OutputPart extends Part {
  /** The index of the output that these channels belong to. */
  readonly output: number
}

/** A job, with the outputs that it computes. */
export interface SharedJob {
  readonly job: Job
  readonly parts: readonly OutputPart[]
  /** The job that would bake each of them alone. */
  readonly alone: readonly Job[]
}

/** An output that may share a job. */
interface Sharer {
  readonly output: number
  readonly job: Job
  /** The job's field before it was interned. An equal one from an earlier bake would share no node with the other outputs. */
  readonly field: Node
  readonly rounding?: Rounding
}

/** Returns those of the params that a program has. */
function paramsFor({ params: declared }: Compiled, values: Settings['params']): Settings['params'] {
  if (!values) return undefined
  const names = declared.list.map(({ name }) => name).filter((name) => Object.hasOwn(values, name))
  return Object.fromEntries(names.map((name) => [name, values[name]]))
}

/** Returns the job for a field, with those of the params that this field has. It refuses settings that the field cannot take. */
export function withField(job: Omit<Job, 'field'>, field: Node): Job {
  const { bounds, slices, whole, avoidsEval } = job
  const { time, sampleSize } = job.settings
  const compiled = compile(field, 2, { sampleSize })
  const settings = { params: paramsFor(compiled, job.settings.params), time, sampleSize }
  compile(field, 2, settings).params.inputs(settings)
  const grid = { ...job.grid, channels: sizeOf(compiled.main.result.type) }
  // With every key present, later copies keep this shape, which V8 makes several times as fast.
  return {
    field,
    grid,
    bounds,
    settings,
    slices,
    whole,
    avoidsEval,
    spacing: undefined,
    digests: undefined,
  }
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
  const alone = sharers.map(({ job }) => job)
  const [first] = alone
  if (alone.length === 1) return { job: first, parts, alone }
  const params = Object.assign({}, ...alone.map(({ settings }) => settings.params))
  const field = interned(interleaved(sharers.map((sharer) => sharer.field)))
  const job = withField({ ...first, settings: { ...first.settings, params } }, field)
  return { job, parts, alone }
}

/** Outputs that have the same grid share a job. */
export function shareJobs(sharers: readonly Sharer[]): SharedJob[] {
  if (sharers.length === 1) return [sharedBy(sharers)]
  const gridOf = ({ job }: Sharer): string => JSON.stringify({ ...job.grid, channels: 0 })
  return [...new Set(sharers.map(gridOf))].map((grid) =>
    sharedBy(sharers.filter((sharer) => gridOf(sharer) === grid)),
  )
}

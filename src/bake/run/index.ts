/** Runs a plan on an engine, and hands each output's rows to its sinks. Every bake that returns or writes samples goes through here. */
import { nonFiniteError } from '../../graph/non-finite.ts'
import { spacingOf } from '../../jobs/anchor-spacing.ts'
import type { DigestOptions } from '../../jobs/digest.ts'
import type { BakeControl, Band, Engine } from '../../jobs/engine.ts'
import { extremes } from '../../jobs/extremes.ts'
import { type Job, pointOf } from '../../jobs/job.ts'
import { partOf } from '../../jobs/parts.ts'
import { rowCount, sliceOf } from '../../jobs/slices.ts'
import type { Output, Plan } from '../plan/index.ts'
import type { OutputPart, SharedJob } from '../plan/shared-jobs.ts'
import { SampleWatch } from './sample-watch.ts'
import type { OutputRows, OutputSink } from './sink.ts'

/** What a run found of one output, over all its maps. */
export interface Outcome {
  readonly output: Output
  readonly min: number
  readonly max: number
  /** Only the plan's lead is watched. */
  readonly watch?: SampleWatch
}

/** One output during a run. */
interface Tally extends Outcome {
  readonly sinks: readonly OutputSink[]
  min: number
  max: number
}

function refuseNonFinite({ firstRow, data }: Band, job: Job): never {
  const { width, height, channels } = job.grid
  const index = data.findIndex((value) => !Number.isFinite(value))
  const sample = Math.floor(index / channels)
  const row = firstRow + Math.floor(sample / width)
  const slice = Math.floor(row / height)
  const point = pointOf(job.grid, sample % width, row % height)
  const place = `(${point.join(', ')})${job.slices ? ` in layer ${slice}` : ''}`
  throw nonFiniteError(`The graph gives ${data[index]} at ${place}.`, sliceOf(job, slice), point)
}

/** Whether the job's samples are one output's, just as they are. */
const isPlain = ({ parts }: SharedJob): boolean => parts.length === 1 && !parts[0].weights

/** Returns what the engine's threads are to do with each part, or undefined if the samples are all that is wanted. */
function digestsFor(shared: SharedJob, tallies: readonly Tally[]): DigestOptions[] | undefined {
  const {
    parts,
    job: { grid },
  } = shared
  const work = parts.map(({ output }) => tallies[output].sinks.map((sink) => sink.work?.()))
  if (isPlain(shared) && !work[0].some(Boolean)) return undefined
  return parts.map((part, index) =>
    Object.assign({ width: grid.width, height: grid.height, ...part }, ...work[index]),
  )
}

/** Takes one output's rows out of a band. An engine that makes no digests leaves that to this thread. */
function rowsOf({ data, digests }: Band, part: OutputPart, index: number): OutputRows {
  const outputDigests = digests?.[index] ?? []
  const samples = outputDigests[0]?.samples
    ? outputDigests.map((digest) => digest.samples as Float32Array)
    : [partOf(data, part)]
  return { samples, digests: outputDigests }
}

function widen(tally: Tally, [low, high]: readonly number[]): void {
  tally.min = Math.min(tally.min, low)
  tally.max = Math.max(tally.max, high)
}

async function runJob(
  shared: SharedJob,
  engine: Engine,
  tallies: readonly Tally[],
  { signal, onProgress }: BakeControl,
): Promise<void> {
  const { job, parts, alone } = shared
  const { grid } = job
  // Each output is held to its own range, which for a mask is far less than for heights in metres.
  const spacing = Math.min(...alone.map(spacingOf))
  const digests = digestsFor(shared, tallies)
  const into = digests
    ? undefined
    : tallies[parts[0].output].sinks.find(({ array }) => array)?.array
  signal?.throwIfAborted()
  const bands = engine.bands({ ...job, spacing, digests }, signal, { into })
  for await (const band of bands) {
    const bandExtremes = band.extremes ?? extremes(band.data)
    if (!Number.isFinite(bandExtremes[1] - bandExtremes[0])) refuseNonFinite(band, job)
    for (const [index, part] of parts.entries()) {
      const tally = tallies[part.output]
      const rows = rowsOf(band, part, index)
      if (isPlain(shared)) widen(tally, bandExtremes)
      else if (rows.digests.length === 0) widen(tally, extremes(rows.samples[0]))
      else for (const digest of rows.digests) widen(tally, digest.extremes)
      for (const samples of rows.samples) tally.watch?.add(samples)
      for (const sink of tally.sinks) await sink.write(rows)
    }
    onProgress?.((band.firstRow + band.data.length / grid.width / grid.channels) / rowCount(job))
    signal?.throwIfAborted()
  }
}

/** `sinks` has a list for each of the plan's outputs, and the result has an outcome for each, in the same order. */
export async function runPlan(
  { outputs, lead, maps }: Plan,
  engine: Engine,
  sinks: readonly (readonly OutputSink[])[],
  { signal, onProgress }: BakeControl,
): Promise<Outcome[]> {
  const tallies = outputs.map(
    (output, index): Tally => ({
      output,
      sinks: sinks[index] ?? [],
      watch: output === lead ? new SampleWatch(output) : undefined,
      min: Infinity,
      max: -Infinity,
    }),
  )
  const jobCount = maps.length * maps[0].jobs.length
  let finished = 0
  const control = {
    signal,
    onProgress: onProgress && ((done: number) => onProgress((finished + done) / jobCount)),
  }
  for (const map of maps) {
    for (const tally of tallies) for (const sink of tally.sinks) sink.begin?.(map)
    for (const job of map.jobs) {
      await runJob(job, engine, tallies, control)
      finished++
    }
    for (const tally of tallies) for (const sink of tally.sinks) if (sink.end) await sink.end()
  }
  return tallies
}

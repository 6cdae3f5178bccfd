import { type BakeOptions, type Engine, type Job, planJob } from '../bake/job.ts'
import { allocate, type BakeSummary, type Heightmap, tally } from '../bake/tally.ts'
import type { RowWriter, Sink } from '../formats/writer.ts'
import type { Bounds, Field, FieldKind } from '../graph/field.ts'
import type { Range } from '../graph/view.ts'
import { ENGINE_OPTIONS, type EngineOptions, withEngine } from './engines/choose.ts'
import { createFile, type PendingFile } from './files.ts'
import {
  chooseFormat,
  chooseRange,
  heightWriter,
  OUTPUT_OPTIONS,
  type OutputOptions,
  pictureWriter,
  streamSink,
} from './outputs.ts'

export interface NodeBakeOptions extends BakeOptions, EngineOptions, OutputOptions {}

export interface BakeReport extends BakeSummary {
  readonly bounds: Bounds
  /** For a PNG, the values that 0 and 65535 stand for. */
  readonly range?: Range
  readonly engine: Engine['name']
  /** What really did the work, such as the GPU's name. */
  readonly renderer: string
}

/** One of `passes` equal passes over the grid. */
function run(
  engine: Engine,
  job: Job,
  options: BakeOptions,
  writers: RowWriter[],
  pass: number,
  passes: number,
): Promise<BakeSummary> {
  const { signal } = options
  const onProgress = (done: number): void => options.onProgress?.((pass + done) / passes)
  return tally(engine.bands(job, signal), job.grid, { signal, onProgress }, async ({ data }) => {
    for (const writer of writers) await writer.write(data)
  })
}

function arrayWriter(data: Float32Array): RowWriter {
  let filled = 0
  return {
    async write(rows) {
      data.set(rows, filled)
      filled += rows.length
    },
    async end() {},
  }
}

/** Bakes a field to a file or a stream, in memory that does not grow with the map. */
export function bake(
  field: Field<FieldKind>,
  options: NodeBakeOptions & Required<Pick<OutputOptions, 'output'>>,
): Promise<BakeReport>
/** Bakes a field to a `Float32Array`. */
export function bake(
  field: Field<FieldKind>,
  options?: NodeBakeOptions,
): Promise<BakeReport & Heightmap>
export async function bake(
  field: Field<FieldKind>,
  options: NodeBakeOptions = {},
): Promise<BakeReport> {
  const job = planJob(field, options, [...ENGINE_OPTIONS, ...OUTPUT_OPTIONS])
  const { output, preview } = options
  const wanted = chooseFormat(job, options) === 'png' ? chooseRange(job, options.range) : undefined
  const data = output === undefined || options.data ? allocate(job.grid, options.data) : undefined
  const files: PendingFile[] = []
  const open = (path: string): Sink => files[files.push(createFile(path)) - 1].write
  try {
    const sink = typeof output === 'string' ? open(output) : output && streamSink(output)
    const pictures = preview === undefined ? [] : [pictureWriter(open(preview), job, options.tint)]
    const report = await withEngine(options, async (engine) => {
      // Fitting needs the extremes before the first row is written. Baking twice needs no room.
      const found = wanted === 'fit' ? await run(engine, job, options, [], 0, 2) : undefined
      const range = found ? ([found.min, found.max] as const) : (wanted as Range | undefined)
      const writers = [
        ...(sink ? [heightWriter(sink, job, range, options.depth)] : []),
        ...(data ? [arrayWriter(data)] : []),
        ...pictures,
      ]
      const summary = await run(engine, job, options, writers, found ? 1 : 0, found ? 2 : 1)
      for (const writer of writers) await writer.end()
      return {
        ...summary,
        bounds: job.bounds,
        ...(range && { range }),
        engine: engine.name,
        renderer: engine.renderer,
      }
    })
    options.signal?.throwIfAborted()
    for (const file of files) file.commit()
    return { ...report, ...(data && { data }) }
  } finally {
    for (const file of files) file.discard()
  }
}

/** Takes one output's rows as they come: writes its files, fills its array, and finds what its report says. */
import { createWriter, type WriterOptions } from '../formats/create.ts'
import { previewWriter } from '../formats/preview.ts'
import { ascii, type RowWriter, type Sink } from '../formats/writer.ts'
import type { Bounds } from '../graph/field.ts'
import type { Range } from '../graph/view.ts'
import { allocate, type BakeSummary } from './collect.ts'
import { countClipped, NEEDS_SIDECAR } from './encoding.ts'
import { type Histogram, HistogramCounter } from './histogram.ts'
import { levelNotes, SampleWatch, samplingNotes } from './notes/samples.ts'
import { withSuffixes } from './paths.ts'
import type { BakePlan, Output, PlannedMap } from './plan.ts'
import { graphRecord, type Sha256 } from './record.ts'

/** Where a bake's files go: a folder in Node, or downloads in a page. */
export interface Destination {
  /** The file at a path, or with none the stream. It is the same one each time. */
  open(path: string | undefined): { readonly write: Sink; close(): void }
  readonly compressor: Pick<WriterOptions, 'deflate' | 'workers'>
  readonly sha256: Sha256
}

export interface OutputReport extends BakeSummary {
  readonly bounds: Bounds
  /** For an integer file, the values that its least and its greatest level stand for. */
  readonly range?: Range
  /** How many samples lay beyond that range. */
  readonly clipped: number
  /** For a terrain mesh, how far it may be from any sample. */
  readonly maxError?: number
  readonly histogram?: Histogram
  /** The maps that were written. */
  readonly files: readonly string[]
  /** What was probably not meant, and what went wrong on the way but was overcome. */
  readonly notes: readonly string[]
}

export class Recorder {
  private readonly plan: BakePlan
  private readonly output: Output
  private readonly destination: Destination
  private readonly data?: Float32Array
  private readonly watch: SampleWatch
  private readonly counter?: HistogramCounter
  private readonly source?: ReturnType<typeof graphRecord>
  private writers: RowWriter[] = []
  private range?: Range
  private clipped = 0
  private filled = 0

  /** An output with no file gets an array, if `data` is not one. Its first files are opened now, so that a bad path is refused before an engine starts. */
  constructor(plan: BakePlan, output: Output, destination: Destination, data?: Float32Array) {
    const {
      encoding,
      faces: [job],
    } = output
    this.plan = plan
    this.output = output
    this.destination = destination
    const height = job.grid.height * (plan.layers ?? 1)
    this.data = !encoding || data ? allocate({ ...job.grid, height }, data) : undefined
    this.watch = new SampleWatch(job)
    this.counter = plan.hasHistogram ? new HistogramCounter() : undefined
    this.source = encoding && graphRecord(output.source, destination.sha256)
    for (const path of [plan.path, this.previewPath])
      if (path !== undefined) destination.open(this.pathFor(path, plan.maps[0]))
  }

  /** Only the first output has a preview. */
  private get previewPath(): string | undefined {
    return this.output === this.plan.outputs[0] ? this.plan.preview?.path : undefined
  }

  /** `range` is that of an integer file's levels. */
  begin(map: PlannedMap, range: Range | undefined): void {
    const { previewPath, plan, output, destination } = this
    this.range = range
    this.writers = this.fileWriters(map)
    if (previewPath === undefined) return
    const options = { ...output.faces[0].grid, ...destination.compressor }
    this.writers.push(
      this.toFile(this.pathFor(previewPath, map), (sink) =>
        previewWriter(sink, options, plan.preview?.tint),
      ),
    )
  }

  async write(rows: Float32Array): Promise<void> {
    const {
      range,
      output: { encoding },
    } = this
    this.watch.add(rows)
    for (const writer of this.writers) await writer.write(rows)
    if (encoding && range) this.clipped += countClipped(rows, range, encoding.format)
    this.counter?.add(rows)
    this.data?.set(rows, this.filled)
    this.filled += rows.length
  }

  async end(): Promise<void> {
    for (const writer of this.writers) await writer.end()
  }

  report([min, max]: Range): OutputReport & { readonly data?: Float32Array } {
    const {
      range,
      clipped,
      data,
      watch,
      plan: { path, maps },
    } = this
    const {
      encoding,
      faces: [{ grid, bounds }],
    } = this.output
    const { width, height, channels, inclusive } = grid
    const found = { min, max, clipped, isFlat: watch.isFlat({ min, max }) }
    return {
      width,
      height,
      channels,
      ...(inclusive && { inclusive }),
      bounds,
      min,
      max,
      range,
      clipped,
      maxError: encoding?.format === 'glb' && channels === 1 ? encoding.writer.maxError : undefined,
      histogram: this.counter?.result,
      files: path === undefined ? [] : maps.map((map) => this.pathFor(path, map)),
      notes: [
        ...(this.source?.notes ?? []),
        ...samplingNotes(watch, found.isFlat),
        ...(encoding && range ? levelNotes(encoding.format, range, found) : []),
      ],
      ...(data && { data }),
    }
  }

  private pathFor(path: string, { suffixes }: PlannedMap): string {
    return withSuffixes(path, [this.output.name, ...suffixes])
  }

  /** A writer whose file is closed at its end, since there may be thousands. */
  private toFile(path: string | undefined, make: (sink: Sink) => RowWriter): RowWriter {
    const file = this.destination.open(path)
    const { write, end } = make(file.write)
    return { write, end: () => end().then(file.close) }
  }

  /** The map's own file, and its record in another where the format has no room for one. */
  private fileWriters(map: PlannedMap): RowWriter[] {
    const {
      plan,
      range,
      output: {
        encoding,
        faces: [{ grid, bounds, settings }],
      },
    } = this
    if (!encoding) return []
    const { width, height, channels } = grid
    const { time } = map.jobs[0].settings
    const record = {
      width,
      height,
      channels,
      bounds,
      range,
      time,
      params: settings.params,
      ...plan.recorded,
      graph: this.source?.graph,
    }
    const options = {
      ...encoding.writer,
      ...this.destination.compressor,
      range,
      layers: plan.layers,
      record,
    }
    const path = plan.path === undefined ? undefined : this.pathFor(plan.path, map)
    const writers = [this.toFile(path, (sink) => createWriter(encoding.format, sink, options))]
    if (path === undefined || !NEEDS_SIDECAR.includes(encoding.format)) return writers
    const sidecar = (sink: Sink): RowWriter => ({
      write: async () => {},
      end: async () => void (await sink(ascii(`${JSON.stringify(record)}\n`))),
    })
    return [...writers, this.toFile(`${path}.json`, sidecar)]
  }
}

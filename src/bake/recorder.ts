/** Takes one output's rows as they come: writes its files, fills its array, and finds what its report says. */

import { createWriter } from '../formats/create.ts'
import { encoderOf } from '../formats/encoders.ts'
import { Preview } from '../formats/preview.ts'
import { ascii, type PieceWriter, type RowWriter, type Sink } from '../formats/writer.ts'
import type { Bounds } from '../graph/field.ts'
import type { Range } from '../graph/view.ts'
import { allocate, type BakeSummary } from './collect.ts'
import type { Digest, DigestOptions } from './digest.ts'
import { NEEDS_SIDECAR } from './encoding.ts'
import { type Histogram, HistogramCounter } from './histogram.ts'
import { levelNotes, SampleWatch, samplingNotes } from './notes/samples.ts'
import { withSuffixes } from './paths.ts'
import type { BakePlan, Output, PlannedMap } from './plan.ts'
import { graphRecord, type Sha256 } from './record.ts'

/** Where a bake's files go: a folder in Node, or downloads in a page. */
export interface Destination {
  /** The file at a path, or with none the stream. It is the same one each time. */
  open(path: string | undefined): { readonly write: Sink; close(): void }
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
  /** The map that is being baked. */
  private map?: PlannedMap
  private writer?: RowWriter
  private preview?: Preview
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
    const { encoding, faces } = this.output
    this.map = map
    this.range = range
    this.preview = this.previewPath === undefined ? undefined : new Preview(faces[0].grid)
    if (!encoding) return
    const options = { ...encoding.writer, range, layers: this.plan.layers, record: this.record }
    this.writer = createWriter(encoding.format, this.open(this.plan.path).write, options)
  }

  /** What it wants done with the map's samples. */
  get wanted(): Omit<DigestOptions, 'first'> {
    const { encoding, faces } = this.output
    const { width, height, channels } = faces[0].grid
    const layout = { width, height, channels }
    const file = encoding && {
      ...encoding.writer,
      ...layout,
      format: encoding.format,
      range: this.range,
    }
    const hasLevels = file?.format === 'r16' || (file?.format === 'png' && file.depth !== 8)
    const needsFloats = this.counter || this.preview || this.data
    return {
      ...layout,
      onlyLevels: hasLevels && !needsFloats ? this.range : undefined,
      file: file && encoderOf(file) && file,
      hasHistogram: !!this.counter,
      hasPreview: !!this.preview,
    }
  }

  async write(rows: Float32Array, digests: readonly Digest[], rounding = 0): Promise<void> {
    this.watch.add(rows, rounding)
    this.data?.set(rows, this.filled)
    this.filled += rows.length
    if (!digests[0]?.piece) await this.writer?.write(rows)
    for (const { piece, clipped, histogram, shrunk } of digests) {
      if (piece) await (this.writer as PieceWriter).put(piece)
      if (histogram) this.counter?.merge(histogram)
      if (shrunk) this.preview?.add(shrunk)
      this.clipped += clipped
    }
  }

  /** Closes the map's files, since there may be thousands. */
  async end(): Promise<void> {
    const { path, preview } = this.plan
    const format = this.output.encoding?.format
    await this.writer?.end()
    if (format) this.open(path).close()
    if (format && path !== undefined && NEEDS_SIDECAR.includes(format)) {
      const sidecar = this.open(path, '.json')
      await sidecar.write(ascii(`${JSON.stringify(this.record)}\n`))
      sidecar.close()
    }
    if (!preview || !this.preview) return
    const picture = this.open(preview.path)
    await this.preview.writeTo(picture.write, preview.tint)
    picture.close()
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

  /** The map's file of that path. */
  private open(path: string | undefined, ending = ''): ReturnType<Destination['open']> {
    return this.destination.open(
      path === undefined ? path : this.pathFor(path, this.map as PlannedMap) + ending,
    )
  }

  /** What the map's file says of itself. */
  private get record(): object {
    const [{ grid, bounds, settings }] = this.output.faces
    const { width, height, channels } = grid
    return {
      width,
      height,
      channels,
      bounds,
      range: this.range,
      time: this.map?.jobs[0].settings.time,
      params: settings.params,
      ...this.plan.recorded,
      graph: this.source?.graph,
    }
  }
}

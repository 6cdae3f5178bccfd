/** Takes one output's rows as they come: writes its files, fills its array, and finds what its report says. */

import { encoderOf } from '../formats/encoders.ts'
import { Preview } from '../formats/preview.ts'
import type { PieceWriter, RowWriter } from '../formats/writer.ts'
import type { Bounds } from '../graph/field.ts'
import type { Range } from '../graph/view.ts'
import { allocate, type BakeSummary } from './collect.ts'
import { cutWriter } from './cut.ts'
import type { Digest, DigestOptions } from './digest.ts'
import { type Histogram, HistogramCounter } from './histogram.ts'
import { type Destination, openMapFile } from './map-file.ts'
import { levelNotes, SampleWatch, samplingNotes } from './notes/samples.ts'
import { short } from './notes/words.ts'
import type { Output } from './output.ts'
import type { Part } from './parts.ts'
import { withSuffixes } from './paths.ts'
import type { BakePlan, PlannedMap } from './plan.ts'
import { graphRecord } from './record.ts'
import { sliceOf } from './slices.ts'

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
    this.data =
      !encoding || data
        ? allocate({ ...job, slices: plan.maps[0].jobs[0].slices }, data)
        : undefined
    this.watch = new SampleWatch(sliceOf({ ...job, slices: plan.maps[0].jobs[0].slices }, 0))
    this.counter = plan.hasHistogram ? new HistogramCounter() : undefined
    const { main, outputs } = plan.graph
    this.source = encoding && graphRecord(main, destination.sha256, outputs)
    for (const path of [this.paths[0], this.previewPath])
      if (path !== undefined) destination.open(withSuffixes(path, plan.maps[0].suffixes))
  }

  private get paths(): string[] {
    const { cut, path } = this.output
    return cut?.paths.flat() ?? (path === undefined ? [] : [path])
  }

  private get previewPath(): string | undefined {
    return this.output === this.plan.lead ? this.plan.preview?.path : undefined
  }

  /** `range` is that of an integer file's levels. */
  begin(map: PlannedMap, range: Range | undefined): void {
    const { destination, output } = this
    const { encoding, faces, cut, path } = output
    this.map = map
    this.range = range
    this.preview = this.previewPath === undefined ? undefined : new Preview(faces[0].grid)
    if (!encoding) return
    const facts = {
      range,
      time: map.jobs[0].settings.time,
      layers: this.plan.layers,
      graph: this.source?.graph,
    }
    const open = (name: string | undefined, column = 0, row = 0): RowWriter =>
      openMapFile(destination, name && withSuffixes(name, map.suffixes), output, facts, [
        column,
        row,
      ])
    this.writer = cut ? cutWriter(cut, encoding.writer.channels ?? 1, open) : open(path)
  }

  /** What it wants done with the map's samples, which lie in that part of a job's. */
  wanted(part: Part): DigestOptions {
    const { encoding, faces, cut } = this.output
    const { width, height } = faces[0].grid
    const layout = { width, height, channels: part.channels }
    const file = encoding && {
      ...encoding.writer,
      ...layout,
      format: encoding.format,
      range: this.range,
    }
    return {
      ...part,
      ...layout,
      file: file && encoderOf(file) && file,
      // Tiles are encoded as they are cut.
      makesPieces: !cut,
      hasHistogram: !!this.counter,
      hasPreview: !!this.preview,
    }
  }

  async write(rows: Float32Array, part: Part, digests: readonly Digest[]): Promise<void> {
    if (this.output === this.plan.lead) this.watch.add(rows, part)
    const isEncoded = !!digests[0]?.piece
    for (const own of digests[0]?.samples
      ? digests.map(({ samples }) => samples as Float32Array)
      : [rows]) {
      this.data?.set(own, this.filled)
      this.filled += own.length
      if (!isEncoded) await this.writer?.write(own)
    }
    for (const { piece, clipped, histogram, shrunk } of digests) {
      if (piece) await (this.writer as PieceWriter).put(piece)
      if (histogram) this.counter?.merge(histogram)
      if (shrunk) this.preview?.add(shrunk)
      this.clipped += clipped
    }
  }

  async end(): Promise<void> {
    const { preview } = this.plan
    await this.writer?.end()
    if (!preview || !this.preview) return
    const picture = this.destination.open(
      withSuffixes(preview.path, (this.map as PlannedMap).suffixes),
    )
    await this.preview.writeTo(picture.write, preview.tint)
    picture.close()
  }

  report([min, max]: Range): OutputReport & { readonly data?: Float32Array } {
    const { range, clipped, data, plan } = this
    const { encoding, faces } = this.output
    const [{ grid, bounds }] = faces
    const { width, height, inclusive } = grid
    const channels = encoding?.writer.channels ?? grid.channels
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
      files: plan.maps.flatMap(({ suffixes }) =>
        this.paths.map((path) => withSuffixes(path, suffixes)),
      ),
      notes: [...(this.source?.notes ?? []), ...this.notesOn(min, max)],
      ...(data && { data }),
    }
  }

  /** Masks and normals are rough by nature, so only the lead is judged by how it is sampled. */
  private notesOn(min: number, max: number): string[] {
    const { range, clipped, watch, output } = this
    const { name, encoding, rounding } = output
    const isLead = output === this.plan.lead
    const isFlat = isLead ? watch.isFlat({ min, max }) : min === max
    const notes = [
      ...(isLead
        ? samplingNotes(watch, isFlat)
        : isFlat && !rounding?.isControl
          ? [`Every sample is ${short(min)}.`]
          : []),
      ...(encoding && range && !rounding
        ? levelNotes(encoding.format, range, { min, max, clipped, isFlat })
        : []),
    ]
    return isLead ? notes : notes.map((note) => `${name}: ${note}`)
  }
}

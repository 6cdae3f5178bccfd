/** The sinks of a bake to files: each map's file or tiles, the preview, and the histogram. */

import { withSuffixes } from '../../base/file-names.ts'
import { encoderOf } from '../../formats/encoders.ts'
import { Preview, type Tint } from '../../formats/preview.ts'
import type { PieceWriter, RowWriter } from '../../formats/writer.ts'
import type { Range } from '../../graph/view.ts'
import type { DigestOptions } from '../../jobs/digest.ts'
import { HistogramCounter } from '../../jobs/histogram.ts'
import type { Grid } from '../../jobs/job.ts'
import type { PlannedMap } from '../plan/index.ts'
import type { OutputRows, OutputSink } from '../run/sink.ts'
import { cutWriter } from './cut.ts'
import type { Encoding } from './encoding.ts'
import { type FileDestination, openMapFile } from './map-file.ts'
import type { FileOutput } from './output.ts'

/** Writes an output's maps, each to a file, to the stream, or to a set of tiles. */
export class FileSink implements OutputSink {
  /** The values that the least and the greatest level of an integer file stand for. */
  readonly range?: Range
  /** How many samples lay beyond that range. */
  clipped = 0
  private readonly output: FileOutput
  private readonly encoding: Encoding
  private readonly destination: FileDestination
  private readonly graph: object
  private writer?: RowWriter

  /** `graph` is what each file says of the graph that it came from. */
  constructor(output: FileOutput, destination: FileDestination, graph: object, range?: Range) {
    this.output = output
    this.encoding = output.encoding as Encoding
    this.destination = destination
    this.graph = graph
    this.range = range
  }

  begin({ suffixes, jobs: [{ job }] }: PlannedMap): void {
    const { destination, output, range, graph } = this
    const facts = { range, graph, time: job.settings.time }
    const open = (path: string | undefined, column = 0, row = 0): RowWriter =>
      openMapFile(destination, path && withSuffixes(path, suffixes), output, facts, [column, row])
    this.writer = output.cut
      ? cutWriter(output.cut, this.encoding.writer.channels ?? 1, open)
      : open(output.path)
  }

  work(): Partial<DigestOptions> | undefined {
    const { writer, format } = this.encoding
    const file = { ...writer, channels: writer.channels ?? 1, format, range: this.range }
    // Tiles are encoded as they are cut, so threads only count what is clipped.
    return encoderOf(file) && { file, makesPieces: !this.output.cut }
  }

  async write({ samples, digests }: OutputRows): Promise<void> {
    const writer = this.writer as PieceWriter
    if (!digests[0]?.piece) for (const rows of samples) await writer.write(rows)
    for (const { piece, clipped } of digests) {
      if (piece) await writer.put(piece)
      this.clipped += clipped
    }
  }

  async end(): Promise<void> {
    await this.writer?.end()
  }
}

export interface PreviewSettings {
  readonly path: string
  readonly tint: Tint
}

/** Writes a small, hill-shaded picture of each map. */
export class PreviewSink implements OutputSink {
  private readonly settings: PreviewSettings
  private readonly grid: Grid
  private readonly destination: FileDestination
  private current?: { readonly preview: Preview; readonly path: string }

  constructor(settings: PreviewSettings, grid: Grid, destination: FileDestination) {
    this.settings = settings
    this.grid = grid
    this.destination = destination
  }

  begin({ suffixes }: PlannedMap): void {
    const path = withSuffixes(this.settings.path, suffixes)
    this.current = { preview: new Preview(this.grid), path }
  }

  work(): Partial<DigestOptions> {
    return { hasPreview: true }
  }

  write({ digests }: OutputRows): void {
    for (const { shrunk } of digests) if (shrunk) this.current?.preview.add(shrunk)
  }

  async end(): Promise<void> {
    if (!this.current) return
    const file = this.destination.open(this.current.path)
    await this.current.preview.writeTo(file.write, this.settings.tint)
    file.close()
  }
}

/** Counts an output's samples by value, over all its maps. */
export class HistogramSink implements OutputSink {
  readonly counter = new HistogramCounter()

  work(): Partial<DigestOptions> {
    return { hasHistogram: true }
  }

  write({ digests }: OutputRows): void {
    for (const { histogram } of digests) if (histogram) this.counter.merge(histogram)
  }
}

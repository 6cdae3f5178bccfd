import { extname } from 'node:path'
import { allocate, type BakeSummary, type Heightmap, tally } from '../bake/collect.ts'
import {
  checkPreview,
  chooseRange,
  countClipped,
  formatOf,
  NEEDS_SIDECAR,
  OUTPUT_OPTIONS,
  type OutputOptions,
  streamSink,
  writerOptions,
} from '../bake/encoding.ts'
import type { Engine } from '../bake/engine.ts'
import { type Histogram, HistogramCounter } from '../bake/histogram.ts'
import { BAKE_OPTIONS, type BakeOptions, type Job } from '../bake/job.ts'
import { levelNotes, SampleWatch, samplingNotes } from '../bake/notes/samples.ts'
import {
  georeferenceNotes,
  mismatchNotes,
  oblongNotes,
  unusedNotes,
} from '../bake/notes/settings.ts'
import { graphRecord } from '../bake/record.ts'
import { planSheets, SHEET_OPTIONS, type Sheet, type SheetOptions } from '../bake/surfaces.ts'
import { blaming } from '../bake/trace-non-finite.ts'
import { InputError } from '../compiler/errors.ts'
import { ENGINE_OPTIONS, type EngineOptions, noting, withEngine, workOf } from '../engines/index.ts'
import { createWriter, type Format } from '../formats/create.ts'
import { previewWriter } from '../formats/preview.ts'
import type { RowWriter, Sink } from '../formats/writer.ts'
import type { Bounds, Field, FieldKind, Node } from '../graph/field.ts'
import { graphNotes } from '../graph/notes.ts'
import { checkOptionNames } from '../graph/validate.ts'
import type { Range } from '../graph/view.ts'
import { openCompressor } from './deflate.ts'
import { createFile, type PendingFile } from './files.ts'

export interface NodeBakeOptions extends BakeOptions, SheetOptions, EngineOptions, OutputOptions {
  /** Counts the samples by value. */
  readonly histogram?: boolean
}

export interface BakeReport extends BakeSummary {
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
  readonly engine: Engine['name']
  /** What really did the work, such as the GPU's name. */
  readonly renderer: string
  /** What was probably not meant, and what went wrong on the way but was overcome. */
  readonly notes: readonly string[]
}

const pick = (options: object, names: readonly string[]): object =>
  Object.fromEntries(Object.entries(options).filter(([name]) => names.includes(name)))

const watcher = (see: (rows: Float32Array) => unknown): RowWriter => ({
  write: async (rows) => void see(rows),
  end: async () => {},
})

/** Bakes every sheet once, as pass number `pass` of `passes`. */
async function runPass(
  engine: Engine,
  sheets: readonly Sheet[],
  options: BakeOptions,
  [pass, passes]: number[],
  writersFor: (sheet: Sheet) => RowWriter[],
): Promise<Range> {
  const { signal } = options
  const jobs = sheets.length * sheets[0].jobs.length
  let [min, max, finished] = [Infinity, -Infinity, 0]
  const onProgress = (done: number): void =>
    options.onProgress?.((pass + (finished + done) / jobs) / passes)
  for (const sheet of sheets) {
    const writers = writersFor(sheet)
    for (const job of sheet.jobs) {
      const found = await tally(
        engine.bands(job, signal),
        job.grid,
        { signal, onProgress },
        async ({ data }) => {
          for (const writer of writers) await writer.write(data)
        },
      ).catch(blaming(job))
      ;[min, max, finished] = [Math.min(min, found.min), Math.max(max, found.max), finished + 1]
    }
    for (const writer of writers) await writer.end()
  }
  return [min, max]
}

function checkFits(
  sheets: readonly Sheet[],
  format: Format | undefined,
  { output, preview, layers, normals }: NodeBakeOptions,
): void {
  if (sheets[0].suffix && typeof output !== 'string')
    throw new InputError('Frames and cube faces are each a file. Give a path as the output.')
  if (layers && format && format !== 'npy' && format !== 'f32')
    throw new InputError(`A volume does not fit in ${format}. Bake to .npy or .f32.`)
  if (normals && format === 'glb')
    throw new InputError(
      'A mesh has normals of its own. Leave out --normals, or bake them to a .png.',
    )
  if (layers && preview) throw new InputError('A volume has no preview. Leave it out.')
}

/** The first job of each field that is baked: six for a cube, and otherwise one. */
const facesIn = (sheets: readonly Sheet[]): Job[] => [
  ...new Map(sheets.toReversed().map(({ jobs: [job] }) => [job.field, job])).values(),
]

function settingsNotes(
  field: Node,
  job: Job,
  format: Format | undefined,
  options: NodeBakeOptions,
): string[] {
  const { surface = 'plane', inclusive, epsg } = options
  // On other surfaces, and for a mesh of points, the two axes are not lengths.
  const isLand = surface === 'plane' && !(format === 'glb' && job.grid.channels > 1)
  return [
    ...graphNotes(field, { params: options.params }),
    ...unusedNotes(options, format, field),
    ...mismatchNotes(options, format, field),
    ...(isLand ? oblongNotes(job.bounds, job.grid, inclusive) : []),
    ...georeferenceNotes(job.bounds, epsg, surface),
  ]
}

const withSuffix = (path: string, { suffix }: Sheet): string =>
  path.slice(0, path.length - extname(path).length) + suffix + extname(path)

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
  given: NodeBakeOptions = {},
): Promise<BakeReport> {
  checkOptionNames('bake', given, [
    ...BAKE_OPTIONS,
    ...SHEET_OPTIONS,
    ...ENGINE_OPTIONS,
    ...OUTPUT_OPTIONS,
    'histogram',
  ])
  const format = formatOf(given)
  const options =
    format === 'glb' ? { ...given, width: given.width ?? 513, inclusive: true } : given
  const { output, preview, layers } = options
  const sheets = planSheets(field, pick(options, BAKE_OPTIONS), options)
  const [job] = sheets[0].jobs
  const { width, height, channels } = job.grid
  checkFits(sheets, format, options)
  checkPreview(job, options)
  const settings = format && writerOptions(format, job, options, options.scale)
  const wanted = chooseRange(format, facesIn(sheets), options.range ?? (options.normals && [-1, 1]))
  const data =
    !format || options.data
      ? allocate({ ...job.grid, height: height * (layers ?? 1) }, options.data)
      : undefined
  const counter = options.histogram ? new HistogramCounter() : undefined
  const watch = new SampleWatch(job)
  const source = format && graphRecord(field as Node)
  const notes = [...settingsNotes(field as Node, job, format, options), ...(source?.notes ?? [])]
  const compressor = openCompressor()
  const pending = new Map<string, PendingFile>()
  const open = (path: string): PendingFile =>
    pending.get(path) ?? (pending.set(path, createFile(path)).get(path) as PendingFile)
  let [clipped, filled] = [0, 0]

  /** A writer whose file is closed at its end, since there may be thousands. */
  function toFile(path: string, make: (sink: Sink) => RowWriter): RowWriter {
    const { write, end } = make(open(path).write)
    return { write, end: () => end().then(open(path).close) }
  }

  function writersFor(sheet: Sheet, range: Range | undefined): RowWriter[] {
    const writers = [watcher((rows) => watch.add(rows))]
    if (format && output) {
      const { params, time } = sheet.jobs[0].settings
      const asked = pick(options, [...SHEET_OPTIONS, 'inclusive', 'fade'])
      const record = {
        width,
        height,
        channels,
        bounds: job.bounds,
        range,
        time,
        params: options.params && params,
        ...asked,
        graph: source?.graph,
      }
      const make = (sink: Sink): RowWriter =>
        createWriter(format, sink, {
          ...settings,
          ...compressor,
          width,
          height,
          range,
          layers,
          record,
        })
      if (typeof output !== 'string') writers.push(make(streamSink(output)))
      else writers.push(toFile(withSuffix(output, sheet), make))
      if (typeof output === 'string' && NEEDS_SIDECAR.includes(format)) {
        const text = Buffer.from(`${JSON.stringify(record)}\n`)
        writers.push(
          toFile(`${withSuffix(output, sheet)}.json`, (sink) => ({
            write: async () => {},
            end: async () => void (await sink(text)),
          })),
        )
      }
      if (range)
        writers.push(
          watcher((rows) => {
            clipped += countClipped(rows, range, format)
          }),
        )
    }
    if (preview)
      writers.push(
        toFile(withSuffix(preview, sheet), (sink) =>
          previewWriter(sink, { ...job.grid, ...compressor }, options.tint),
        ),
      )
    if (counter) writers.push(watcher((rows) => counter.add(rows)))
    if (data) {
      writers.push(
        watcher((rows) => {
          data.set(rows, filled)
          filled += rows.length
        }),
      )
    }
    return writers
  }

  try {
    // A path that cannot be written is refused before a browser starts.
    for (const path of [output, preview])
      if (typeof path === 'string') open(withSuffix(path, sheets[0]))
    const report = await withEngine(
      noting(options, notes),
      workOf(job) * sheets.length * sheets[0].jobs.length,
      async (engine) => {
        // Fitting needs the extremes before the first row is written. Baking twice needs no room.
        const range =
          wanted === 'fit' ? await runPass(engine, sheets, options, [0, 2], () => []) : wanted
        const [min, max] = await runPass(
          engine,
          sheets,
          options,
          wanted === 'fit' ? [1, 2] : [0, 1],
          (sheet) => writersFor(sheet, range),
        )
        return { min, max, range, engine: engine.name, renderer: engine.renderer }
      },
      job,
    )
    options.signal?.throwIfAborted()
    for (const file of pending.values()) file.commit()
    const files = typeof output === 'string' ? sheets.map((sheet) => withSuffix(output, sheet)) : []
    const { isFlat } = watch
    notes.push(...samplingNotes(watch))
    if (format && report.range)
      notes.push(...levelNotes(format, report.range, { ...report, clipped, isFlat }))
    const maxError = format === 'glb' && channels === 1 ? settings?.maxError : undefined
    return {
      width,
      height,
      channels,
      ...(options.inclusive && { inclusive: true }),
      bounds: job.bounds,
      ...report,
      clipped,
      maxError,
      histogram: counter?.result,
      files,
      notes,
      ...(data && { data }),
    }
  } finally {
    compressor.close()
    for (const file of pending.values()) file.discard()
  }
}

/** Where a bake's samples go: the choice of format and range, and the writers. */
import { extname, resolve } from 'node:path'
import type { Writable } from 'node:stream'
import { promisify } from 'node:util'
import { constants, deflateRaw } from 'node:zlib'
import type { Job } from '../bake/job.ts'
import { InputError, show } from '../compiler/errors.ts'
import { type Deflate, pngWriter } from '../formats/png.ts'
import { previewWriter, TINTS, type Tint } from '../formats/preview.ts'
import { f32Writer, type RowWriter, type Sink } from '../formats/writer.ts'
import { range } from '../graph/range.ts'
import { checkChoice } from '../graph/validate.ts'
import { checkRange, type Range } from '../graph/view.ts'

export interface OutputOptions {
  /** A file's path, or a stream, which is left open. */
  readonly output?: string | Writable
  /** By default, the one that the file's name ends in. */
  readonly format?: 'png' | 'f32'
  /**
   * The values that become 0 and 65535 in a PNG. By default the field's guaranteed range, so that
   * separate bakes meet without seams. `fit` takes this bake's own least and greatest.
   */
  readonly range?: Range | 'fit'
  /** Bits a channel in a PNG. Default 8 for a colour, and otherwise 16. */
  readonly depth?: 8 | 16
  /** The path of a tinted, hill-shaded PNG to write as well. */
  readonly preview?: string
  /** The preview's colours. Default `green`. */
  readonly tint?: Tint
}

export const OUTPUT_OPTIONS = ['output', 'format', 'range', 'depth', 'preview', 'tint']
const FORMATS = ['png', 'f32'] as const

/** On filtered terrain, matching runs alone is several times faster than a search, and no larger. */
const deflate: Deflate = (bytes) =>
  promisify(deflateRaw)(bytes, {
    strategy: constants.Z_RLE,
    finishFlush: constants.Z_SYNC_FLUSH,
    chunkSize: bytes.length + 1024,
  })

export function chooseFormat(
  { field, grid }: Job,
  options: OutputOptions,
): OutputOptions['format'] {
  const { preview, depth } = options
  const format = formatNamed(options)
  if (depth !== undefined && depth !== 8 && depth !== 16)
    throw new InputError(`depth must be 8 or 16, not ${show(depth)}.`)
  if (preview !== undefined && field.kind !== 'scalar')
    throw new InputError(
      `A preview shades heights, and this is a ${field.kind} field. Leave it out.`,
    )
  if (format === 'png' && grid.channels === 2)
    throw new InputError(
      'A PNG cannot hold a vector of two components. Bake to .f32, or use toColor.',
    )
  return format
}

function formatNamed({ output, format, preview }: OutputOptions): OutputOptions['format'] {
  if (preview !== undefined && (typeof preview !== 'string' || !/\.png$/i.test(preview))) {
    throw new InputError(
      `The preview is a PNG, so end its name in .png, not as in ${show(preview)}.`,
    )
  }
  if (output === undefined) return undefined
  if (typeof output !== 'string') {
    if (typeof output?.write !== 'function')
      throw new InputError(`output must be a path or a stream, not ${show(output)}.`)
    if (!format)
      throw new InputError(`A stream needs a format. Give one of: ${FORMATS.join(', ')}.`)
  } else if (preview && resolve(preview) === resolve(output)) {
    throw new InputError(
      `The heightmap and its preview are both ${output}. Give them different names.`,
    )
  }
  if (format) return checkChoice('format', format, FORMATS)
  const ending = FORMATS.find((name) => extname(output as string).toLowerCase() === `.${name}`)
  if (ending) return ending
  throw new InputError(`The name ${show(output)} does not tell its format. End it in .png or .f32.`)
}

/** The range of an integer file. */
export function chooseRange(
  { field, settings }: Job,
  given: OutputOptions['range'],
): Range | 'fit' {
  if (given === 'fit') return given
  if (given !== undefined) return checkRange(given, '"fit", or ')
  if (field.kind === 'color') return [0, 1]
  const guaranteed = range(field, { params: settings.params })
  if (guaranteed.every(Number.isFinite)) return guaranteed
  throw new InputError(
    `This graph's values have no limit (${guaranteed.join(' to ')}), and a PNG needs one. ` +
      'Give a range, as in --range 0,100 or --range fit, or bake to .f32.',
  )
}

/** Bytes may be overwritten after they are written, and a stream may keep them, so it gets a copy. */
export function streamSink(stream: Writable): Sink {
  const ignore = (): void => {}
  return (bytes) =>
    new Promise<void>((done, fail) => {
      // The callback reports a failure. Unheard, the same error would end the process.
      stream.once('error', ignore)
      stream.write(Buffer.from(bytes), (error) => {
        if (error) return fail(error)
        stream.off('error', ignore)
        done()
      })
    })
}

/** Without a range, floats. */
export function heightWriter(
  sink: Sink,
  { grid, bounds, field }: Job,
  levels: Range | undefined,
  depth: OutputOptions['depth'] = field.kind === 'color' ? 8 : 16,
): RowWriter {
  if (!levels) return f32Writer(sink)
  const text = { noiseloom: JSON.stringify({ range: levels, bounds }) }
  return pngWriter(sink, { ...grid, depth, deflate, text }, levels)
}

export const pictureWriter = (sink: Sink, { grid }: Job, tint: Tint = 'green'): RowWriter =>
  previewWriter(sink, { ...grid, deflate }, checkChoice('tint', tint, Object.keys(TINTS) as Tint[]))

/** Writes float32 TIFF files. The directory comes first, so that the samples can be streamed. */
import { compressed, deflated, offsetsOf, pieceOf } from './compressed.ts'
import { type Georeference, geoEntries } from './geotiff.ts'
import {
  ascii,
  bytesOf,
  type Encode,
  joined,
  type Layout,
  type RowWriter,
  type Sink,
  streamed,
} from './writer.ts'

type TagValues = Uint8Array | Uint16Array | Uint32Array | Float64Array | BigUint64Array
type Entry = [tag: number, values: TagValues]

/** The target size of an uncompressed strip. */
const STRIP_BYTES = 2 ** 18
/** TIFF's field types: ASCII, SHORT, LONG, DOUBLE and LONG8. */
const TYPE_CODES = new Map<unknown, number>([
  [Uint8Array, 2],
  [Uint16Array, 3],
  [Uint32Array, 4],
  [Float64Array, 12],
  [BigUint64Array, 16],
])

const shorts = (...values: number[]): Uint16Array => Uint16Array.from(values)

/** A value of the Compression tag. */
const DEFLATE = 8
/** A value of the Predictor tag. */
const FLOAT_PREDICTOR = 3

/**
 * A compressed strip is one row. Others hold about `STRIP_BYTES`, or more if there would be over
 * 2¹⁵ strips.
 */
const rowsInStrip = ({ width, height, channels, compress }: Layout): number =>
  compress
    ? 1
    : Math.min(
        height,
        Math.max(Math.ceil(STRIP_BYTES / (4 * width * channels)), Math.ceil(height / 2 ** 15)),
      )

/**
 * Builds all that precedes the samples. `lengths` are the strips' sizes, and `isBig` selects
 * BigTIFF.
 */
function header(
  layout: Layout,
  geo: Georeference | undefined,
  isBig: boolean,
  lengths: readonly number[],
  dataStart: number,
): Uint8Array {
  const { width, height, channels, metadata } = layout
  const offsetList = (values: readonly number[]): TagValues =>
    isBig ? BigUint64Array.from(values, BigInt) : Uint32Array.from(values)
  const offsets = (...values: number[]): TagValues => offsetList(values)
  const each = (count: number, value: number): Uint16Array => new Uint16Array(count).fill(value)
  const colors = channels < 3 ? 1 : 3
  const entries: Entry[] = [
    [256, Uint32Array.of(width)], // ImageWidth
    [257, Uint32Array.of(height)], // ImageLength
    [258, each(channels, 32)], // BitsPerSample
    [259, shorts(layout.compress ? DEFLATE : 1)], // Compression
    [262, shorts(colors === 3 ? 2 : 1)], // PhotometricInterpretation: RGB or grey
    [270, ascii(`${metadata ?? ''}\0`)], // ImageDescription
    [273, offsetList(offsetsOf(lengths, dataStart))], // StripOffsets
    [277, shorts(channels)], // SamplesPerPixel
    [278, Uint32Array.of(rowsInStrip(layout))], // RowsPerStrip
    [279, offsetList(lengths)], // StripByteCounts
    ...(layout.compress ? [[317, shorts(FLOAT_PREDICTOR)] as Entry] : []), // Predictor
    ...(channels > colors ? [[338, shorts(channels === 4 ? 2 : 0)] as Entry] : []), // ExtraSamples
    [339, each(channels, 3)], // SampleFormat: float
    ...(geo ? geoEntries(geo) : []),
  ]
  const slot = isBig ? 8 : 4
  const opening = isBig
    ? [shorts(0x4949, 43, 8, 0), offsets(16, entries.length)]
    : [shorts(0x4949, 42), offsets(8), shorts(entries.length)]
  const padded = (values: TagValues, length: number): Uint8Array =>
    joined([values, new Uint8Array(length - values.byteLength)])
  // Values that do not fit in their entry's slot follow the directory, and the slot holds their
  // offset.
  const outside: Uint8Array[] = []
  let free = joined(opening).length + entries.length * (4 + 2 * slot) + slot
  const directory = entries.flatMap(([tag, values]) => {
    const head = [shorts(tag, TYPE_CODES.get(values.constructor) as number), offsets(values.length)]
    if (values.byteLength <= slot) return [...head, padded(values, slot)]
    const offset = free
    outside.push(padded(values, 4 * Math.ceil(values.byteLength / 4)))
    free += outside[outside.length - 1].length
    return [...head, offsets(offset)]
  })
  return joined([...opening, ...directory, offsets(0), ...outside])
}

/**
 * Deflates each row after TIFF's floating-point predictor: the floats' bytes are split into planes,
 * highest first, and each byte is replaced by its difference from the previous sample's.
 */
export function tiffEncoder({ width, channels }: Layout): Encode {
  const count = width * channels
  const planes = new Uint8Array(4 * count)
  return (rows) => {
    const bytes = bytesOf(rows)
    return pieceOf(
      Array.from({ length: rows.length / count }, (_, row) => {
        for (let plane = 0, to = 0; plane < 4; plane++)
          for (let from = 4 * row * count + 3 - plane, end = to + count; to < end; from += 4)
            planes[to++] = bytes[from]
        for (let offset = planes.length - 1; offset >= channels; offset--)
          planes[offset] -= planes[offset - channels]
        return deflated(planes)
      }),
    )
  }
}

/** Creates a TIFF writer. It writes a BigTIFF if the file might exceed 4 GB. */
export function tiffWriter(sink: Sink, layout: Layout, geo?: Georeference): RowWriter {
  const { width, height, channels, compress } = layout
  const rows = rowsInStrip(layout)
  const rowBytes = 4 * width * channels
  const stripLengths = Array.from(
    { length: Math.ceil(height / rows) },
    (_, strip) => Math.min(rows, height - strip * rows) * rowBytes,
  )
  // Deflate may lengthen noise a little.
  const maxDataBytes = height * (compress ? 1.01 * rowBytes + 32 : rowBytes)
  const isBig = header(layout, geo, true, stripLengths, 0).length + maxDataBytes >= 2 ** 32
  const dataStart = header(layout, geo, isBig, stripLengths, 0).length
  const headerFor = (lengths: readonly number[]): Uint8Array =>
    header(layout, geo, isBig, lengths, dataStart)
  return compress
    ? compressed(sink, layout, headerFor, tiffEncoder(layout))
    : streamed(sink, layout, headerFor(stripLengths))
}

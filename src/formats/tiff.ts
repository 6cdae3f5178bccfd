/** Float32 TIFF, with its directory first. */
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

type Values = Uint8Array | Uint16Array | Uint32Array | Float64Array | BigUint64Array
type Entry = [tag: number, values: Values]

const STRIP_BYTES = 2 ** 18
const TYPE_CODES = new Map<unknown, number>([
  [Uint8Array, 2],
  [Uint16Array, 3],
  [Uint32Array, 4],
  [Float64Array, 12],
  [BigUint64Array, 16],
])

const shorts = (...values: number[]): Uint16Array => Uint16Array.from(values)

const [DEFLATE, FLOAT_PREDICTOR] = [8, 3]

/** A compressed strip is one row. */
const rowsInStrip = ({ width, height, channels, compress }: Layout): number =>
  compress
    ? 1
    : Math.min(
        height,
        Math.max(Math.ceil(STRIP_BYTES / (4 * width * channels)), Math.ceil(height / 2 ** 15)),
      )

function header(
  layout: Layout,
  geo: Georeference | undefined,
  isBig: boolean,
  lengths: readonly number[],
  dataStart: number,
): Uint8Array {
  const { width, height, channels, note } = layout
  const offsetList = (values: readonly number[]): Values =>
    isBig ? BigUint64Array.from(values, BigInt) : Uint32Array.from(values)
  const offsets = (...values: number[]): Values => offsetList(values)
  const each = (count: number, value: number): Uint16Array => new Uint16Array(count).fill(value)
  const colors = channels < 3 ? 1 : 3
  const entries: Entry[] = [
    [256, Uint32Array.of(width)],
    [257, Uint32Array.of(height)],
    [258, each(channels, 32)],
    [259, shorts(layout.compress ? DEFLATE : 1)],
    [262, shorts(colors === 3 ? 2 : 1)],
    [270, ascii(`${note ?? ''}\0`)],
    [273, offsetList(offsetsOf(lengths, dataStart))],
    [277, shorts(channels)],
    [278, Uint32Array.of(rowsInStrip(layout))],
    [279, offsetList(lengths)],
    ...(layout.compress ? [[317, shorts(FLOAT_PREDICTOR)] as Entry] : []),
    ...(channels > colors ? [[338, shorts(channels === 4 ? 2 : 0)] as Entry] : []),
    [339, each(channels, 3)],
    ...(geo ? geoEntries(geo) : []),
  ]
  const slot = isBig ? 8 : 4
  const opening = isBig
    ? [shorts(0x4949, 43, 8, 0), offsets(16, entries.length)]
    : [shorts(0x4949, 42), offsets(8), shorts(entries.length)]
  const padded = (values: Values, length: number): Uint8Array =>
    joined([values, new Uint8Array(length - values.byteLength)])
  const outside: Uint8Array[] = []
  let free = joined(opening).length + entries.length * (4 + 2 * slot) + slot
  const directory = entries.flatMap(([tag, values]) => {
    const head = [shorts(tag, TYPE_CODES.get(values.constructor) as number), offsets(values.length)]
    if (values.byteLength <= slot) return [...head, padded(values, slot)]
    const at = free
    outside.push(padded(values, 4 * Math.ceil(values.byteLength / 4)))
    free += outside[outside.length - 1].length
    return [...head, offsets(at)]
  })
  return joined([...opening, ...directory, offsets(0), ...outside])
}

/** A row becomes the highest bytes of its floats, then the next, and so on, each less that of the sample before. */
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
        for (let at = planes.length - 1; at >= channels; at--) planes[at] -= planes[at - channels]
        return deflated(planes)
      }),
    )
  }
}

/** It becomes a BigTIFF where it might pass 4 GB. */
export function tiffWriter(sink: Sink, layout: Layout, geo?: Georeference): RowWriter {
  const { width, height, channels, compress } = layout
  const [rows, rowBytes] = [rowsInStrip(layout), 4 * width * channels]
  const plain = Array.from(
    { length: Math.ceil(height / rows) },
    (_, strip) => Math.min(rows, height - strip * rows) * rowBytes,
  )
  // Deflate may lengthen noise a little.
  const most = height * (compress ? 1.01 * rowBytes + 32 : rowBytes)
  const isBig = header(layout, geo, true, plain, 0).length + most >= 2 ** 32
  const dataStart = header(layout, geo, isBig, plain, 0).length
  const headerFor = (lengths: readonly number[]): Uint8Array =>
    header(layout, geo, isBig, lengths, dataStart)
  return compress
    ? compressed(sink, layout, headerFor, tiffEncoder(layout))
    : streamed(sink, layout, headerFor(plain))
}

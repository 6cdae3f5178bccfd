/** Uncompressed float32 TIFF. Every offset is known in advance, so the directory comes first. */
import { epsgKind, epsgParts } from './epsg.ts'
import { ascii, joined, type Layout, type RowWriter, type Sink, streamed } from './writer.ts'

/** Where the samples lie, in the units of a coordinate system. */
export interface Georeference {
  readonly epsg: number
  readonly x0: number
  readonly y0: number
  readonly stepX: number
  readonly stepY: number
}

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

/** GeoTIFF's directory of keys, which names the coordinate system. */
function geoKeys(epsg: number): Uint16Array {
  const [horizontal, heights = 0] = epsgParts(epsg)
  // GeoTIFF 1.0 gave these codes to ellipsoids, so readers would take EPSG:5012 for Clarke's.
  const vertical = heights > 5000 && heights <= 5033 ? 0 : heights
  const kind = epsgKind(epsg)
  // A code that is newer than the table can only be judged by the block that it lies in.
  const isGeographic = kind ? kind === 'geographic' : epsg >= 4000 && epsg < 5000
  // The model's kind; that samples are points, not areas; the system; that of its heights.
  const keys = [
    [1024, isGeographic ? 2 : 1],
    [1025, 2],
    [isGeographic ? 2048 : 3072, horizontal],
    ...(vertical ? [[4096, vertical]] : []),
  ]
  // GDAL drops the vertical system of a GeoTIFF 1.0, so a file with one is a 1.1.
  const version = [1, 1, vertical ? 1 : 0]
  return shorts(...version, keys.length, ...keys.flatMap(([key, value]) => [key, 0, 1, value]))
}

function geoEntries({ epsg, x0, y0, stepX, stepY }: Georeference): Entry[] {
  const placement: Entry[] =
    stepX > 0 && stepY < 0
      ? [
          [33550, Float64Array.of(stepX, -stepY, 0)],
          [33922, Float64Array.of(0, 0, 0, x0, y0, 0)],
        ]
      : [[34264, Float64Array.of(stepX, 0, 0, x0, 0, stepY, 0, y0, 0, 0, 0, 0, 0, 0, 0, 1)]]
  return [...placement, [34735, geoKeys(Number(epsg))]]
}

function header(
  layout: Layout,
  geo: Georeference | undefined,
  isBig: boolean,
  dataStart: number,
): Uint8Array {
  const { width, height, channels, note } = layout
  const offsets = (...values: number[]): Values =>
    isBig ? BigUint64Array.from(values, BigInt) : Uint32Array.from(values)
  const each = (count: number, value: number): Uint16Array => new Uint16Array(count).fill(value)
  const rowBytes = 4 * width * channels
  const rows = Math.min(
    height,
    Math.max(Math.ceil(STRIP_BYTES / rowBytes), Math.ceil(height / 2 ** 15)),
  )
  const firstRows = Array.from({ length: Math.ceil(height / rows) }, (_, strip) => strip * rows)
  const colors = channels < 3 ? 1 : 3
  const entries: Entry[] = [
    [256, Uint32Array.of(width)],
    [257, Uint32Array.of(height)],
    [258, each(channels, 32)],
    [259, shorts(1)],
    [262, shorts(colors === 3 ? 2 : 1)],
    [270, ascii(`${note ?? ''}\0`)],
    [273, offsets(...firstRows.map((row) => dataStart + row * rowBytes))],
    [277, shorts(channels)],
    [278, Uint32Array.of(rows)],
    [279, offsets(...firstRows.map((row) => Math.min(rows, height - row) * rowBytes))],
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

/** It becomes a BigTIFF where it would pass 4 GB. */
export function tiffWriter(sink: Sink, layout: Layout, geo?: Georeference): RowWriter {
  const isBig =
    header(layout, geo, true, 0).length + 4 * layout.width * layout.height * layout.channels >=
    2 ** 32
  return streamed(sink, layout, header(layout, geo, isBig, header(layout, geo, isBig, 0).length))
}

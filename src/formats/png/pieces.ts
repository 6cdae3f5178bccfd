/** Turns a run of rows into one IDAT chunk. It needs no other rows, so any thread can do it. */
import { allocateNew, ascii, joined, levelsOver, type Piece } from '../writer.ts'
import { type AdlerSums, crc32, joinSums, NO_BYTES, sumsOf } from './checksums.ts'
import { deflate, deflatedRoom } from './deflate.ts'
import { AT, GROUP, loadRoutines, type Routines } from './routines.ts'

/** Gives raw deflate blocks that end on a byte boundary and are not marked final. */
export type Deflate = (bytes: Uint8Array) => Promise<Uint8Array>

/** How samples become pixels. */
export interface PixelFormat {
  readonly width: number
  readonly channels: number
  readonly depth: 8 | 16
  readonly range: readonly [number, number]
  /** Of one number's level. Three make the channels of an elevation tile. */
  readonly levelBytes: number
}

const FILTERS = { sub: 1, up: 2, paeth: 4 }
const MOST_STORED = 65535
/** The routine's sums stay inside 32 bits for so many bytes. */
const MOST_SUMMED = 2 ** 15

export const bigEndian = (value: number): number[] =>
  [24, 16, 8, 0].map((shift) => (value >>> shift) & 255)

export function chunk(type: string, data: ArrayLike<number>, allocate = allocateNew): Uint8Array {
  const bytes = allocate(data.length + 12)
  bytes.set([...bigEndian(data.length), ...ascii(type)])
  bytes.set(data, 8)
  bytes.set(bigEndian(crc32(bytes.subarray(4, -4))), data.length + 8)
  return bytes
}

const rowBytesOf = ({ width, channels, depth }: PixelFormat): number =>
  (width * channels * depth) / 8

/** The floats in a row. */
export const rowLengthOf = (pixels: PixelFormat): number => rowBytesOf(pixels) / pixels.levelBytes

function fastSums({ memory, sum }: Routines, from: number, length: number): AdlerSums {
  const lanes = new Uint32Array(memory.buffer, AT.results, 12)
  const total = (first: number): number =>
    lanes[first] + lanes[first + 1] + lanes[first + 2] + lanes[first + 3]
  const end = from + length - (length % GROUP)
  let sums = NO_BYTES
  for (let at = from; at < end; at += MOST_SUMMED) {
    const size = Math.min(MOST_SUMMED, end - at)
    sum(at, at + size)
    sums = joinSums(sums, [size, total(0), GROUP * total(4) + total(8)])
  }
  return joinSums(sums, sumsOf(new Uint8Array(memory.buffer, end, length % GROUP)))
}

/** Room for a row, with zeros before it and space for a vector's overrun after it. */
const padded = (bytes: number): number => 64 * Math.ceil(bytes / 64) + 64

/** Gives nothing where WebAssembly is forbidden. */
export function fastPiece(
  rows: Float32Array,
  pixels: PixelFormat,
  allocate = allocateNew,
): Piece | undefined {
  const routines = loadRoutines()
  if (!routines) return undefined
  const { memory } = routines
  const {
    range: [low, high],
    levelBytes,
    width,
  } = pixels
  const [rowBytes, rowLength] = [rowBytesOf(pixels), rowLengthOf(pixels)]
  const [count, pixelBytes] = [rows.length / rowLength, rowBytes / width]
  const length = count * (rowBytes + 1)
  const floatsAt = AT.free
  const firstLevels = floatsAt + padded(4 * rowLength) + 16
  const filtered = firstLevels + 2 * padded(rowBytes)
  const packed = filtered + padded(length)
  const lacking = packed + deflatedRoom(length) - memory.buffer.byteLength
  if (lacking > 0) memory.grow(Math.ceil(lacking / 2 ** 16))

  const bytes = new Uint8Array(memory.buffer).fill(0, floatsAt, filtered).fill(0, 0, AT.runCounts)
  const floats = new Float32Array(memory.buffer, floatsAt)
  const top = 256 ** levelBytes - 1
  new Float64Array(memory.buffer, AT.range).set([low, high === low ? 0 : top / (high - low), top])
  const [quantise, paeth] = [routines[`quantise${levelBytes}`], routines[`paeth${pixelBytes}`]]
  for (let row = 0, into = filtered; row < count; row++, into += rowBytes + 1) {
    const levels = firstLevels + (row % 2) * padded(rowBytes)
    const above = firstLevels + (1 - (row % 2)) * padded(rowBytes)
    floats.set(rows.subarray(row * rowLength, (row + 1) * rowLength))
    quantise(floatsAt, floatsAt + 4 * rowLength, levels)
    // Below a row of zeros, Paeth predicts as Sub does, and Sub needs no row above.
    bytes[into] = row ? FILTERS.paeth : FILTERS.sub
    paeth(levels - pixelBytes, above - pixelBytes, into + 1, into + 1 + rowBytes)
  }
  // This throws, and names the sample.
  if (bytes.subarray(AT.results, AT.results + 16).some(Boolean))
    rows.forEach(levelsOver(pixels.range, top))
  const sums = fastSums(routines, filtered, length)
  return { bytes: chunk('IDAT', deflate(routines, filtered, length, packed), allocate), sums }
}

async function stored(bytes: Uint8Array): Promise<Uint8Array> {
  const blocks = Array.from({ length: Math.ceil(bytes.length / MOST_STORED) }, (_, index) =>
    bytes.subarray(index * MOST_STORED, (index + 1) * MOST_STORED),
  )
  return joined(
    blocks.flatMap((block) => [
      Uint8Array.of(0),
      Uint16Array.of(block.length, ~block.length),
      block,
    ]),
  )
}

/** In plain JavaScript, with the caller's compressor or with none. It has done with `rows` when it returns. */
export function plainPiece(
  rows: Float32Array,
  pixels: PixelFormat,
  compress: Deflate = stored,
): Promise<Piece> {
  const { levelBytes, range } = pixels
  const [line, levelOf] = [rowBytesOf(pixels) + 1, levelsOver(range, 256 ** levelBytes - 1)]
  const bytes = new Uint8Array((rows.length / rowLengthOf(pixels)) * line)
  for (let at = 0, index = 0; at < bytes.length; ) {
    if (at % line === 0) at++
    const level = levelOf(rows[index++])
    for (let shift = 8 * (levelBytes - 1); shift >= 0; shift -= 8) bytes[at++] = level >> shift
  }
  for (let at = bytes.length - 1; at >= line; at--)
    bytes[at] = at % line ? bytes[at] - bytes[at - line] : FILTERS.up
  const sums = sumsOf(bytes)
  return compress(bytes).then((blocks) => ({ bytes: chunk('IDAT', blocks), sums }))
}

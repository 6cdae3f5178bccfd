/** Turns a run of rows into one IDAT chunk. It needs no other rows, so any thread can do it. */
import { allocateNew, ascii, joined, levelsOver, type Piece } from '../writer.ts'
import { type AdlerSums, crc32, joinSums, NO_BYTES, sumsOf } from './checksums.ts'
import { deflate, maxDeflatedLength } from './deflate.ts'
import { AT, GROUP, loadRoutines, type Routines } from './routines.ts'

/**
 * A compressor. It must return raw deflate blocks that end on a byte boundary and are not marked
 * final.
 */
export type Deflate = (bytes: Uint8Array) => Promise<Uint8Array>

/** How samples become pixels. */
export interface PixelFormat {
  readonly width: number
  readonly channels: number
  readonly depth: 8 | 16
  readonly range: readonly [number, number]
  /**
   * The bytes in one quantised value. An elevation tile has three, spread over red, green and blue.
   */
  readonly levelBytes: number
}

const FILTERS = { sub: 1, up: 2, paeth: 4 }
/** The most bytes that a stored (uncompressed) deflate block can hold. */
const MAX_STORED_BYTES = 65535
/** The most bytes for one call of the `sum` routine, so that its sums fit in 32 bits. */
const MAX_SUMMED_BYTES = 2 ** 15

export const bigEndian = (value: number): number[] =>
  [24, 16, 8, 0].map((shift) => (value >>> shift) & 255)

/** Builds a PNG chunk: length, type, data and CRC. */
export function chunk(type: string, data: ArrayLike<number>, allocate = allocateNew): Uint8Array {
  const bytes = allocate(data.length + 12)
  bytes.set([...bigEndian(data.length), ...ascii(type)])
  bytes.set(data, 8)
  bytes.set(bigEndian(crc32(bytes.subarray(4, -4))), data.length + 8)
  return bytes
}

const rowBytesOf = ({ width, channels, depth }: PixelFormat): number =>
  (width * channels * depth) / 8

/** The number of floats in a row. */
export const rowLengthOf = (pixels: PixelFormat): number => rowBytesOf(pixels) / pixels.levelBytes

/** Computes the Adler-32 sums of a range of the routines' memory. */
function fastSums({ memory, sum }: Routines, from: number, length: number): AdlerSums {
  const lanes = new Uint32Array(memory.buffer, AT.results, 12)
  const total = (first: number): number =>
    lanes[first] + lanes[first + 1] + lanes[first + 2] + lanes[first + 3]
  const end = from + length - (length % GROUP)
  let sums = NO_BYTES
  for (let address = from; address < end; address += MAX_SUMMED_BYTES) {
    const size = Math.min(MAX_SUMMED_BYTES, end - address)
    sum(address, address + size)
    sums = joinSums(sums, [size, total(0), GROUP * total(4) + total(8)])
  }
  return joinSums(sums, sumsOf(new Uint8Array(memory.buffer, end, length % GROUP)))
}

/**
 * The size of a row's buffer, with space for zeros before the row and a vector's overrun after it.
 */
const padded = (bytes: number): number => 64 * Math.ceil(bytes / 64) + 64

/** Encodes rows in WebAssembly. Returns undefined where WebAssembly is forbidden. */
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
  const rowBytes = rowBytesOf(pixels)
  const rowLength = rowLengthOf(pixels)
  const count = rows.length / rowLength
  const pixelBytes = rowBytes / width
  const length = count * (rowBytes + 1)
  // Lay out memory: one row of floats, two rows of levels (the current one and the one above,
  // alternating), all the filtered rows, and the compressed output.
  const floatsAt = AT.free
  const firstLevels = floatsAt + padded(4 * rowLength) + 16
  const filtered = firstLevels + 2 * padded(rowBytes)
  const packed = filtered + padded(length)
  const lacking = packed + maxDeflatedLength(length) - memory.buffer.byteLength
  if (lacking > 0) memory.grow(Math.ceil(lacking / 2 ** 16))

  const bytes = new Uint8Array(memory.buffer).fill(0, floatsAt, filtered).fill(0, 0, AT.runCounts)
  const floats = new Float32Array(memory.buffer, floatsAt)
  const top = 256 ** levelBytes - 1
  new Float64Array(memory.buffer, AT.range).set([low, high === low ? 0 : top / (high - low), top])
  const quantise = routines[`quantise${levelBytes}`]
  const paeth = routines[`paeth${pixelBytes}`]
  for (let row = 0, into = filtered; row < count; row++, into += rowBytes + 1) {
    const levels = firstLevels + (row % 2) * padded(rowBytes)
    const above = firstLevels + (1 - (row % 2)) * padded(rowBytes)
    floats.set(rows.subarray(row * rowLength, (row + 1) * rowLength))
    quantise(floatsAt, floatsAt + 4 * rowLength, levels)
    // Below a row of zeros, Paeth predicts as Sub does, and Sub needs no row above.
    bytes[into] = row ? FILTERS.paeth : FILTERS.sub
    paeth(levels - pixelBytes, above - pixelBytes, into + 1, into + 1 + rowBytes)
  }
  // The routine saw a NaN or an infinity. Quantise again in JavaScript, which throws with its
  // value.
  if (bytes.subarray(AT.results, AT.results + 16).some(Boolean))
    rows.forEach(levelsOver(pixels.range, top))
  const sums = fastSums(routines, filtered, length)
  return { bytes: chunk('IDAT', deflate(routines, filtered, length, packed), allocate), sums }
}

/** Wraps bytes in stored deflate blocks, without compressing them. */
async function stored(bytes: Uint8Array): Promise<Uint8Array> {
  const blocks = Array.from({ length: Math.ceil(bytes.length / MAX_STORED_BYTES) }, (_, index) =>
    bytes.subarray(index * MAX_STORED_BYTES, (index + 1) * MAX_STORED_BYTES),
  )
  return joined(
    blocks.flatMap((block) => [
      Uint8Array.of(0),
      Uint16Array.of(block.length, ~block.length),
      block,
    ]),
  )
}

/**
 * Encodes rows in plain JavaScript, with the caller's compressor or with none. `rows` may be reused
 * as soon as this returns, before the promise settles.
 */
export function plainPiece(
  rows: Float32Array,
  pixels: PixelFormat,
  compress: Deflate = stored,
): Promise<Piece> {
  const { levelBytes, range } = pixels
  const lineBytes = rowBytesOf(pixels) + 1
  const levelOf = levelsOver(range, 256 ** levelBytes - 1)
  const bytes = new Uint8Array((rows.length / rowLengthOf(pixels)) * lineBytes)
  // Quantise to big-endian levels, skipping the filter byte that begins each line.
  for (let offset = 0, index = 0; offset < bytes.length; ) {
    if (offset % lineBytes === 0) offset++
    const level = levelOf(rows[index++])
    for (let shift = 8 * (levelBytes - 1); shift >= 0; shift -= 8) bytes[offset++] = level >> shift
  }
  // Apply the Up filter in place, from the end. The first row has none above, so it stays
  // unfiltered.
  for (let offset = bytes.length - 1; offset >= lineBytes; offset--)
    bytes[offset] = offset % lineBytes ? bytes[offset] - bytes[offset - lineBytes] : FILTERS.up
  const sums = sumsOf(bytes)
  return compress(bytes).then((blocks) => ({ bytes: chunk('IDAT', blocks), sums }))
}

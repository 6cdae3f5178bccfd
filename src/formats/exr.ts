/** Writes float32 OpenEXR files, in scan lines. */
import { compressed, deflated, offsetsOf, pieceOf } from './compressed.ts'
import {
  allocateNew,
  ascii,
  type Encode,
  joined,
  type Layout,
  type PieceWriter,
  type Sink,
  streamed,
} from './writer.ts'

/** OpenEXR's code for the float32 pixel type. */
const FLOAT = 2
/** OpenEXR's code for deflate compression of one scan line at a time. */
const ZIPS = 2

function attribute(name: string, type: string, ...value: ArrayBufferView[]): Uint8Array {
  const bytes = joined(value)
  return joined([ascii(`${name}\0${type}\0`), Int32Array.of(bytes.length), bytes])
}

/** The inverse of the sRGB curve, mirrored below 0. */
function toLinear(value: number): number {
  const size = Math.abs(value)
  return size <= 0.04045 ? value / 12.92 : Math.sign(value) * ((size + 0.055) / 1.055) ** 2.4
}

/** The sRGB curve, mirrored below 0. */
export function fromLinear(value: number): number {
  const size = Math.abs(value)
  return size <= 0.04045 / 12.92
    ? value * 12.92
    : Math.sign(value) * (1.055 * size ** (1 / 2.4) - 0.055)
}

/** Converts our RGBA (sRGB, straight alpha) to OpenEXR's (linear light, premultiplied alpha). */
const asLight = (colors: Float32Array): Float32Array =>
  colors.map((value, index) => (index % 4 === 3 ? value : toLinear(value) * colors[index | 3]))

/**
 * Lists the file's channels, each with the index of the sample's channel that fills it. Heights go
 * into red, green and blue alike, which is what every importer reads. The list is reversed because
 * OpenEXR sorts channels by name.
 */
const planesOf = (channels: number): { name: string; from: number }[] =>
  [...'RGBA'.slice(0, channels > 1 ? channels : 3)]
    .map((name, index) => ({ name, from: channels > 1 ? index : 0 }))
    .reverse()

function plainEncoder({ width, channels }: Layout, isColor: boolean): Encode {
  const planes = planesOf(channels)
  // In 4-byte words: the line's y, its size in bytes, and then one channel after another.
  const lineLength = 2 + width * planes.length
  return (samples, firstRow, allocate) => {
    const rows = isColor && channels === 4 ? asLight(samples) : samples
    const count = rows.length / width / channels
    const bytes = allocate(4 * count * lineLength)
    const lines = new Float32Array(bytes.buffer, bytes.byteOffset, count * lineLength)
    for (let row = 0; row < count; row++) {
      new Int32Array(bytes.buffer, bytes.byteOffset + 4 * row * lineLength, 2).set([
        firstRow + row,
        4 * (lineLength - 2),
      ])
      for (const [plane, { from }] of planes.entries()) {
        const start = row * lineLength + 2 + plane * width
        if (channels === 1) lines.set(rows.subarray(row * width, (row + 1) * width), start)
        else
          for (let x = 0; x < width; x++)
            lines[start + x] = rows[(row * width + x) * channels + from]
      }
    }
    return { bytes }
  }
}

/**
 * Compresses one scan line with ZIPS: the even bytes and then the odd ones, each as its difference
 * from the previous byte, are deflated. A line that would not shrink is returned unchanged.
 */
function zipped(line: Uint8Array): Uint8Array {
  const head = line.slice(0, 8)
  const bytes = line.subarray(8)
  const changes = new Uint8Array(bytes.length)
  let to = 0
  let last = 128
  for (const start of [0, 1])
    for (let from = start; from < bytes.length; from += 2) {
      changes[to++] = bytes[from] - last + 128
      last = bytes[from]
    }
  const packed = deflated(changes)
  if (packed.length >= bytes.length) return line
  new Int32Array(head.buffer)[1] = packed.length
  return joined([head, packed])
}

export function exrEncoder(layout: Layout, isColor = false): Encode {
  const encode = plainEncoder(layout, isColor)
  if (!layout.compress) return encode
  return (rows, firstRow) => {
    const { bytes } = encode(rows, firstRow, allocateNew)
    const count = rows.length / layout.width / layout.channels
    const length = bytes.length / count
    return pieceOf(
      Array.from({ length: count }, (_, row) =>
        zipped(bytes.subarray(row * length, (row + 1) * length)),
      ),
    )
  }
}

export function exrWriter(sink: Sink, layout: Layout, isColor?: boolean): PieceWriter {
  const { width, height, channels, metadata = '' } = layout
  const planes = planesOf(channels)
  const window = Int32Array.of(0, 0, width - 1, height - 1)
  const opening = joined([
    // The magic number, and the format's version.
    Int32Array.of(20000630, 2),
    attribute(
      'channels',
      'chlist',
      ...planes.flatMap(({ name }) => [ascii(`${name}\0`), Int32Array.of(FLOAT, 0, 1, 1)]),
      Uint8Array.of(0),
    ),
    attribute('compression', 'compression', Uint8Array.of(layout.compress ? ZIPS : 0)),
    attribute('dataWindow', 'box2i', window),
    attribute('displayWindow', 'box2i', window),
    attribute('lineOrder', 'lineOrder', Uint8Array.of(0)),
    attribute('noiseloom', 'string', ascii(metadata)),
    attribute('pixelAspectRatio', 'float', Float32Array.of(1)),
    attribute('screenWindowCenter', 'v2f', Float32Array.of(0, 0)),
    attribute('screenWindowWidth', 'float', Float32Array.of(1)),
    Uint8Array.of(0),
  ])
  const headerFor = (lengths: readonly number[]): Uint8Array =>
    joined([opening, BigUint64Array.from(offsetsOf(lengths, opening.length + 8 * height), BigInt)])
  const encode = exrEncoder(layout, isColor)
  if (layout.compress) return compressed(sink, layout, headerFor, encode)
  return streamed(
    sink,
    layout,
    headerFor(new Array(height).fill(4 * (2 + width * planes.length))),
    encode,
  )
}

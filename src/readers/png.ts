/** Reads every valid PNG. Gamma and colour profiles are ignored, as they must be for heights. */
import { crc32 } from '../formats/png/checksums.ts'
import { joined } from '../formats/writer.ts'
import {
  bytesAt,
  checkSize,
  damaged,
  inflated,
  latin1,
  parsedRecord,
  type Raster,
  type Source,
  viewOf,
} from './raster.ts'

/** For each colour type: its number of channels, and its allowed bit depths. */
const TYPES: Partial<Record<number, readonly [channels: number, depths: number[]]>> = {
  0: [1, [1, 2, 4, 8, 16]],
  2: [3, [8, 16]],
  3: [1, [1, 2, 4, 8]],
  4: [2, [8, 16]],
  6: [4, [8, 16]],
}
const INDEXED = 3

/** The passes of an interlaced PNG: each one's first x and y, and its steps across and down. */
const ADAM7 = [
  [0, 0, 8, 8],
  [4, 0, 8, 8],
  [0, 4, 4, 8],
  [2, 0, 4, 4],
  [0, 2, 2, 4],
  [1, 0, 2, 2],
  [0, 1, 1, 2],
]

/** The excess bytes that are tolerated, since some encoders leave a few after the last row. */
const SLACK = 2 ** 16
/** In bytes. A longer metadata chunk is ignored. */
const LONGEST_TEXT = 2 ** 27

interface Header {
  readonly width: number
  readonly height: number
  readonly depth: number
  readonly type: number
  readonly channels: number
  readonly passes: {
    x: number
    y: number
    across: number
    down: number
    columns: number
    rows: number
    rowBytes: number
  }[]
}

function headerOf(bytes: Uint8Array): Header {
  const view = viewOf(bytes)
  const width = view.getUint32(0)
  const height = view.getUint32(4)
  const depth = bytes[8]
  const type = bytes[9]
  const [channels = 0, depths = []] = TYPES[type] ?? []
  if (!depths.includes(depth) || bytes[10] || bytes[11] || bytes[12] > 1)
    throw damaged(
      `no PNG has colour type ${type}, depth ${depth} and methods ${bytes.subarray(10, 13)}`,
    )
  checkSize(width, height)
  const passes = (bytes[12] ? ADAM7 : [[0, 0, 1, 1]]).map(([x, y, across, down]) => {
    const columns = Math.ceil((width - x) / across)
    const rows = Math.ceil((height - y) / down)
    return {
      x,
      y,
      across,
      down,
      columns,
      rows,
      rowBytes: Math.ceil((columns * channels * depth) / 8),
    }
  })
  return {
    width,
    height,
    depth,
    type,
    channels,
    passes: passes.filter(({ columns, rows }) => columns * rows > 0),
  }
}

const filteredLength = ({ passes }: Header): number =>
  passes.reduce((sum, { rows, rowBytes }) => sum + rows * (rowBytes + 1), 0)

function paeth(left: number, up: number, corner: number): number {
  const fromLeft = Math.abs(up - corner)
  const fromUp = Math.abs(left - corner)
  const fromCorner = Math.abs(left + up - 2 * corner)
  return fromLeft <= fromUp && fromLeft <= fromCorner ? left : fromUp <= fromCorner ? up : corner
}

/** Undoes a row's filter in place. `step` is the number of bytes in a pixel. */
function unfilter(filter: number, row: Uint8Array, above: Uint8Array, step: number): void {
  if (filter > 4) throw damaged(`a row has the filter ${filter}`)
  for (let index = 0; filter > 0 && index < row.length; index++) {
    const left = index < step ? 0 : row[index - step]
    if (filter === 1) row[index] += left
    else if (filter === 2) row[index] += above[index]
    else if (filter === 3) row[index] += (left + above[index]) >> 1
    else row[index] += paeth(left, above[index], index < step ? 0 : above[index - step])
  }
}

/**
 * Unfilters, de-interlaces and unpacks the samples. Their values stay as stored, whatever the bit
 * depth.
 */
function samplesOf(filtered: Uint8Array, header: Header): Uint8Array | Uint16Array {
  const { width, height, depth, channels } = header
  const samples = new (depth === 16 ? Uint16Array : Uint8Array)(width * height * channels)
  const mask = 2 ** depth - 1
  let start = 0
  for (const { x, y, across, down, columns, rows, rowBytes } of header.passes) {
    let above: Uint8Array = new Uint8Array(rowBytes)
    for (let line = 0; line < rows; line++, start += rowBytes + 1) {
      const row = filtered.subarray(start + 1, start + 1 + rowBytes)
      unfilter(filtered[start], row, above, Math.ceil((channels * depth) / 8))
      above = row
      let to = ((y + line * down) * width + x) * channels
      for (let column = 0, bit = 0; column < columns; column++, to += across * channels)
        for (let channel = 0; channel < channels; channel++, bit += depth) {
          const byte = row[bit >> 3]
          samples[to + channel] =
            depth === 16
              ? 256 * byte + row[(bit >> 3) + 1]
              : (byte >> (8 - depth - (bit & 7))) & mask
        }
    }
  }
  return samples
}

/** Converts palette indices to RGB, or to RGBA if there are `alphas`. */
function lookedUp(
  indices: ArrayLike<number>,
  palette: Uint8Array | undefined,
  alphas?: Uint8Array,
): Uint8Array {
  const channels = alphas ? 4 : 3
  const colors = new Uint8Array(indices.length * channels)
  for (let pixel = 0; pixel < indices.length; pixel++) {
    const index = indices[pixel]
    if (!palette || 3 * index >= palette.length) throw damaged(`its palette has no colour ${index}`)
    for (let channel = 0; channel < 3; channel++)
      colors[pixel * channels + channel] = palette[3 * index + channel]
    if (alphas) colors[pixel * 4 + 3] = alphas[index] ?? 255
  }
  return colors
}

/**
 * Scales depths below 8 bits up to 8, and turns a transparent colour `key` into an alpha channel.
 */
function widened(
  samples: Uint8Array | Uint16Array,
  { depth, channels }: Header,
  key?: Uint8Array,
): Uint8Array | Uint16Array {
  const [top, scale] = depth === 16 ? [65535, 1] : [255, 255 / (2 ** depth - 1)]
  if (key?.length !== 2 * channels || channels % 2 === 0)
    return scale === 1 ? samples : samples.map((sample) => sample * scale)
  const clear = Array.from({ length: channels }, (_, channel) => viewOf(key).getUint16(2 * channel))
  const pixels = new (depth === 16 ? Uint16Array : Uint8Array)(
    (samples.length / channels) * (channels + 1),
  )
  for (let from = 0, to = 0; from < samples.length; ) {
    let isClear = true
    for (let channel = 0; channel < channels; channel++) {
      isClear &&= samples[from] === clear[channel]
      pixels[to++] = samples[from++] * scale
    }
    pixels[to++] = isClear ? 0 : top
  }
  return pixels
}

export function decodePng(source: Source): Raster {
  if (latin1(bytesAt(source, 4, 12)) !== '\r\n\x1a\n\0\0\0\rIHDR')
    throw damaged('it does not begin as a PNG does, as happens when one is copied as text')

  /** Returns the data of the chunk at byte `at`, after checking its CRC. */
  function contentAt(at: number, length: number): Uint8Array {
    const whole = bytesAt(source, at + 4, length + 8)
    if (crc32(whole.subarray(0, -4)) !== viewOf(whole).getUint32(length + 4))
      throw damaged(`its ${latin1(whole.subarray(0, 4))} chunk at byte ${at} fails its checksum`)
    return whole.subarray(4, -4)
  }

  const header = headerOf(contentAt(8, 13))
  const length = filteredLength(header)
  const parts: Uint8Array[] = []
  const tables: Partial<Record<string, Uint8Array>> = {}
  // Limits the compressed bytes that are read, to well above what the header's size could need.
  let byteBudget = 2 * length + 16 * SLACK
  let text = ''
  for (let at = 33; at + 12 <= source.size; ) {
    const head = source.read(at, 18)
    const size = viewOf(head).getUint32(0)
    const name = latin1(head.subarray(4, 8))
    if (name === 'IEND') break
    if (name === 'IDAT') {
      byteBudget -= size
      if (byteBudget < 0) throw damaged('it holds more pixels than its header says')
      parts.push(contentAt(at, size))
    } else if ((name === 'PLTE' || name === 'tRNS') && size <= 768)
      tables[name] = contentAt(at, size)
    else if (latin1(head.subarray(4)) === 'tEXtnoiseloom\0' && size < LONGEST_TEXT)
      text = latin1(contentAt(at, size).subarray(10))
    at += size + 12
  }

  const filtered = inflated(source, joined(parts), length + SLACK)
  if (filtered.length < length) throw damaged('it holds fewer pixels than its header says')
  const { width, height, depth, type } = header
  const samples = samplesOf(filtered, header)
  const data =
    type === INDEXED
      ? lookedUp(samples, tables.PLTE, tables.tRNS)
      : widened(samples, header, tables.tRNS)
  // An editor that rewrites a file may keep its text, though the samples are no longer ours.
  const record = type === INDEXED || depth < 8 ? undefined : parsedRecord(text)
  return { width, height, data, bits: depth, record }
}

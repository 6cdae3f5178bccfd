/**
 * Reads OpenEXR, in scan lines or tiles. Uncompressed, RLE and ZIP files are decoded here, chunk by
 * chunk, so that heights repeated in red, green and blue take the memory of one channel. The
 * `parse-exr` package reads the other compressions.
 */
import { fromLinear } from '../formats/exr.ts'
import { bytesIn, type NumberType, numbersOf } from './numbers.ts'
import {
  bytesAt,
  checkSize,
  damaged,
  inflated,
  latin1,
  parsedRecord,
  type Raster,
  type Source,
  Unreadable,
  viewOf,
} from './raster.ts'

const COMPRESSIONS = ['none', 'RLE', 'ZIPS', 'ZIP', 'PIZ', 'PXR24', 'B44', 'B44A', 'DWAA', 'DWAB']
/** The scan lines per chunk, for the first four `COMPRESSIONS`, which are decoded here. */
const LINES = [1, 1, 1, 16]
const TYPES: readonly NumberType[] = ['u4', 'f2', 'f4']
/** A flag in the header's version field. */
const TILED = 0x200
/** The flags of files that are not supported. */
const DEEP_OR_MULTIPART = 0x1800
/** In bytes. A larger attribute is taken for damage. */
const LONGEST_ATTRIBUTE = 2 ** 27

interface Channel {
  readonly name: string
  readonly type: NumberType
}

interface Header {
  readonly attributes: ReadonlyMap<string, Uint8Array>
  /** The offset just past the header, where the table of chunk offsets begins. */
  readonly end: number
  readonly isTiled: boolean
  readonly window: { left: number; top: number; width: number; height: number }
  readonly channels: Channel[]
  readonly compression: number
}

function channelsOf(list: Uint8Array): Channel[] {
  const channels: Channel[] = []
  for (let offset = 0; list[offset]; ) {
    const end = list.indexOf(0, offset)
    const [type, , across, down] = numbersOf(list.slice(end + 1, end + 17), 'i4') as Int32Array
    if (across !== 1 || down !== 1 || !TYPES[type])
      throw new Unreadable('it has a subsampled channel. Save it as RGB or as one channel.')
    channels.push({ name: latin1(list.subarray(offset, end)), type: TYPES[type] })
    offset = end + 17
  }
  return channels
}

function headerOf(source: Source): Header {
  const flags = viewOf(bytesAt(source, 4, 4)).getUint32(0, true)
  if (flags & DEEP_OR_MULTIPART)
    throw new Unreadable('it is deep, or has several parts. Save one flat part.')
  const attributes = new Map<string, Uint8Array>()
  let offset = 8
  while (bytesAt(source, offset, 1)[0]) {
    const [name, type = ''] = latin1(source.read(offset, 512)).split('\0')
    offset += name.length + type.length + 2
    const size = viewOf(bytesAt(source, offset, 4)).getUint32(0, true)
    if (size > LONGEST_ATTRIBUTE) throw damaged(`an attribute has ${size} bytes`)
    attributes.set(name, bytesAt(source, offset + 4, size))
    offset += 4 + size
  }
  const [box, list, compression] = ['dataWindow', 'channels', 'compression'].map((name) => {
    if (!attributes.has(name)) throw damaged(`it has no ${name}`)
    return attributes.get(name) as Uint8Array
  })
  const [left, top, right, bottom] = numbersOf(box, 'i4') as Int32Array
  const window = { left, top, width: right - left + 1, height: bottom - top + 1 }
  checkSize(window.width, window.height)
  return {
    attributes,
    end: offset + 1,
    isTiled: !!(flags & TILED),
    window,
    channels: channelsOf(list),
    compression: compression[0],
  }
}

function runLengthDecoded(bytes: Uint8Array, length: number): Uint8Array {
  const plain = new Uint8Array(length)
  let to = 0
  for (let from = 0; from < bytes.length && to < length; ) {
    const count = (bytes[from++] << 24) >> 24
    if (count >= 0) plain.fill(bytes[from++], to, to + count + 1)
    else {
      plain.set(bytes.subarray(from, from + Math.min(-count, length - to)), to)
      from -= count
    }
    to += count >= 0 ? count + 1 : -count
  }
  return plain.subarray(0, to)
}

/**
 * Undoes the predictor of RLE and ZIP, which puts the even bytes before the odd ones, and then
 * stores each byte as its difference from the previous one.
 */
function unscrambled(bytes: Uint8Array): Uint8Array {
  const plain = new Uint8Array(bytes.length)
  const half = (bytes.length + 1) >> 1
  for (let index = 0, sum = 128; index < bytes.length; index++) {
    sum = (sum + bytes[index] - 128) & 255
    plain[index < half ? 2 * index : 2 * (index - half) + 1] = sum
  }
  return plain
}

/**
 * Returns a plane of samples for each named channel. A plane that equals the first shares its
 * array.
 */
function readPlanes(source: Source, header: Header, names: string[]): Float32Array[] {
  const { window, channels, compression, isTiled, attributes } = header
  const { width, height } = window
  const tiles =
    isTiled && (numbersOf(attributes.get('tiles') ?? new Uint8Array(8), 'u4') as Uint32Array)
  const [across, down] = tiles || [width, LINES[compression]]
  const count = Math.ceil(width / across) * Math.ceil(height / down)
  const offsets = numbersOf(bytesAt(source, header.end, 8 * count), 'u8')
  const bytesBefore = (end: number): number =>
    channels.slice(0, end).reduce((sum, { type }) => sum + bytesIn(type), 0)
  const channelIndices = names.map((name) => channels.findIndex((channel) => channel.name === name))
  const first = new Float32Array(width * height).fill(Number.NaN)
  const planes = names.map(() => first)

  for (let chunk = 0; chunk < count; chunk++) {
    const head = numbersOf(bytesAt(source, offsets[chunk], isTiled ? 20 : 8), 'i4') as Int32Array
    const [left, top] = isTiled ? [head[0] * across, head[1] * down] : [0, head[0] - window.top]
    const columns = Math.min(across, width - left)
    const rows = Math.min(down, height - top)
    const size = head[head.length - 1]
    const length = rows * columns * bytesBefore(channels.length)
    if (!(left >= 0 && top >= 0 && columns > 0 && rows > 0 && size <= length))
      throw damaged(`chunk ${chunk} does not fit in the picture`)
    const stored = bytesAt(source, offsets[chunk] + head.byteLength, size)
    const bytes =
      size === length || !compression
        ? stored
        : unscrambled(
            compression === 1 ? runLengthDecoded(stored, length) : inflated(source, stored, length),
          )
    if (bytes.length < length) throw damaged(`chunk ${chunk} is short`)
    for (let row = 0; row < rows; row++) {
      const to = (top + row) * width + left
      for (const [plane, channelIndex] of channelIndices.entries()) {
        const { type } = channels[channelIndex]
        const from = (row * length) / rows + columns * bytesBefore(channelIndex)
        const values = numbersOf(bytes.subarray(from, from + columns * bytesIn(type)), type)
        // Copy on write: a plane gets its own array at the first value that differs.
        for (let x = 0; plane > 0 && planes[plane] === first && x < columns; x++)
          if (!Object.is(values[x], first[to + x])) planes[plane] = first.slice()
        planes[plane].set(values, to)
      }
    }
  }
  return planes
}

/** Like `readPlanes`, for the compressions that need `parse-exr`. */
async function readPlanesByLibrary(
  source: Source,
  { compression, channels }: Header,
  names: string[],
): Promise<Float32Array[]> {
  const refusal = (cause: string): Unreadable =>
    new Unreadable(
      `its ${COMPRESSIONS[compression]} compression was not read (${cause}). If it is whole, save it with ZIP.`,
    )
  const types = new Set(
    channels.filter(({ name }) => /^[RGBAY]$/.test(name)).map(({ type }) => type),
  )
  if (types.size > 1) throw refusal('its channels differ in type')
  if (!COMPRESSIONS[compression]) throw damaged(`no EXR has the compression ${compression}`)
  const { default: parseExr } = await import('parse-exr')
  try {
    // three.js's FloatType, which asks for float32 output.
    const FLOAT = 1015
    const { data, width, height } = parseExr(source.read(0, source.size).buffer, FLOAT)
    const lanes = data.length / (width * height)
    // `parse-exr` returns the last row first.
    return names.map((_, plane) =>
      Float32Array.from({ length: width * height }, (_, index) => {
        const row = height - 1 - Math.floor(index / width)
        return data[(row * width + (index % width)) * lanes + plane]
      }),
    )
  } catch (error) {
    throw refusal((error as Error).message)
  }
}

function interleaved(planes: readonly Float32Array[]): Float32Array {
  const data = new Float32Array(planes.length * planes[0].length)
  for (const [channel, plane] of planes.entries())
    for (let index = 0; index < plane.length; index++)
      data[index * planes.length + channel] = plane[index]
  return data
}

/** Converts OpenEXR's colours (linear, premultiplied alpha) to ours (sRGB, straight alpha). */
const asColors = (data: Float32Array, channels: number): Float32Array =>
  data.map((value, index) => {
    if (channels < 4) return fromLinear(value)
    return index % 4 === 3 ? value : fromLinear(value / (data[index | 3] || 1))
  })

export async function decodeExr(source: Source): Promise<Raster> {
  const header = headerOf(source)
  const all = header.channels.map(({ name }) => name)
  // Read RGB or RGBA if the file has them, and otherwise the channel most likely to hold heights.
  const names = [...'RGB'].every((name) => all.includes(name))
    ? [...'RGBA'].filter((name) => all.includes(name))
    : [[...'YRZ'].find((name) => all.includes(name)) ?? all.find((name) => name !== 'A') ?? all[0]]
  if (all.length === 0) throw damaged('it has no channels')
  const planes = await (header.compression < LINES.length ? readPlanes : readPlanesByLibrary)(
    source,
    header,
    names,
  )
  const isGrey = planes.length < 4 && planes.every((plane) => plane === planes[0])
  const data = isGrey ? planes[0] : interleaved(planes)
  const metadata = header.attributes.get('noiseloom')
  return {
    ...header.window,
    data,
    colors: () => asColors(data, isGrey ? 1 : planes.length),
    record: parsedRecord(metadata && latin1(metadata)),
    notes:
      names.length === 1 && all.length > 1
        ? [`has the channels ${all.join(', ')}, and ${names[0]} was read.`]
        : [],
  }
}

/**
 * OpenEXR, in scan lines or tiles. The plain, RLE and ZIP forms are read here, chunk by chunk, so that
 * heights in red, green and blue alike take the memory of one. `parse-exr` reads the others.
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
/** The lines in a chunk, for those that are read here. */
const LINES = [1, 1, 1, 16]
const TYPES: readonly NumberType[] = ['u4', 'f2', 'f4']
const [TILED, DEEP_OR_MULTIPART] = [0x200, 0x1800]
const LONGEST_ATTRIBUTE = 2 ** 27

interface Channel {
  readonly name: string
  readonly type: NumberType
}

interface Header {
  readonly attributes: ReadonlyMap<string, Uint8Array>
  readonly end: number
  readonly isTiled: boolean
  readonly window: { left: number; top: number; width: number; height: number }
  readonly channels: Channel[]
  readonly compression: number
}

function channelsOf(list: Uint8Array): Channel[] {
  const channels: Channel[] = []
  for (let at = 0; list[at]; ) {
    const end = list.indexOf(0, at)
    const [type, , across, down] = numbersOf(list.slice(end + 1, end + 17), 'i4') as Int32Array
    if (across !== 1 || down !== 1 || !TYPES[type])
      throw new Unreadable('it has a subsampled channel. Save it as RGB or as one channel.')
    channels.push({ name: latin1(list.subarray(at, end)), type: TYPES[type] })
    at = end + 17
  }
  return channels
}

function headerOf(source: Source): Header {
  const flags = viewOf(bytesAt(source, 4, 4)).getUint32(0, true)
  if (flags & DEEP_OR_MULTIPART)
    throw new Unreadable('it is deep, or has several parts. Save one flat part.')
  const attributes = new Map<string, Uint8Array>()
  let at = 8
  while (bytesAt(source, at, 1)[0]) {
    const [name, type = ''] = latin1(source.read(at, 512)).split('\0')
    at += name.length + type.length + 2
    const size = viewOf(bytesAt(source, at, 4)).getUint32(0, true)
    if (size > LONGEST_ATTRIBUTE) throw damaged(`an attribute has ${size} bytes`)
    attributes.set(name, bytesAt(source, at + 4, size))
    at += 4 + size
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
    end: at + 1,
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

/** Before they are compressed, the even bytes are put before the odd, and then each becomes its difference from the last. */
function unscrambled(bytes: Uint8Array): Uint8Array {
  const [plain, half] = [new Uint8Array(bytes.length), (bytes.length + 1) >> 1]
  for (let at = 0, sum = 128; at < bytes.length; at++) {
    sum = (sum + bytes[at] - 128) & 255
    plain[at < half ? 2 * at : 2 * (at - half) + 1] = sum
  }
  return plain
}

/** A plane for each name. One that is the same as the first is that very array. */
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
  const places = names.map((name) => channels.findIndex((channel) => channel.name === name))
  const first = new Float32Array(width * height).fill(Number.NaN)
  const planes = names.map(() => first)

  for (let chunk = 0; chunk < count; chunk++) {
    const head = numbersOf(bytesAt(source, offsets[chunk], isTiled ? 20 : 8), 'i4') as Int32Array
    const [left, top] = isTiled ? [head[0] * across, head[1] * down] : [0, head[0] - window.top]
    const [columns, rows] = [Math.min(across, width - left), Math.min(down, height - top)]
    const [size, length] = [head[head.length - 1], rows * columns * bytesBefore(channels.length)]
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
      for (const [plane, place] of places.entries()) {
        const { type } = channels[place]
        const from = (row * length) / rows + columns * bytesBefore(place)
        const values = numbersOf(bytes.subarray(from, from + columns * bytesIn(type)), type)
        for (let x = 0; plane > 0 && planes[plane] === first && x < columns; x++)
          if (!Object.is(values[x], first[to + x])) planes[plane] = first.slice()
        planes[plane].set(values, to)
      }
    }
  }
  return planes
}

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
    const FLOAT = 1015
    const { data, width, height } = parseExr(source.read(0, source.size).buffer, FLOAT)
    const lanes = data.length / (width * height)
    // It gives the last row first.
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

/** OpenEXR's colours are linear and multiplied by alpha. Ours are sRGB and straight. */
const asColors = (data: Float32Array, channels: number): Float32Array =>
  data.map((value, index) => {
    if (channels < 4) return fromLinear(value)
    return index % 4 === 3 ? value : fromLinear(value / (data[index | 3] || 1))
  })

export async function decodeExr(source: Source): Promise<Raster> {
  const header = headerOf(source)
  const all = header.channels.map(({ name }) => name)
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
  const record = header.attributes.get('noiseloom')
  return {
    ...header.window,
    data,
    colors: () => asColors(data, isGrey ? 1 : planes.length),
    record: parsedRecord(record && latin1(record)),
    notes:
      names.length === 1 && all.length > 1
        ? [`has the channels ${all.join(', ')}, and ${names[0]} was read.`]
        : [],
  }
}

/**
 * Reads TIFF and GeoTIFF. The `geotiff` package parses the directory and supplies the rarer codecs.
 * The blocks (strips or tiles) are assembled here, because that package undoes predictors in the
 * wrong byte order for big-endian files, reads a missing block as zeros, and decodes damaged data
 * with no size limit and no error.
 */
import type { GeoTIFF, GeoTIFFImage } from 'geotiff'
import { placeOfTiff } from '../geo/geokeys.ts'
import { decodeLzw } from './lzw.ts'
import {
  bytesIn,
  floatsFor,
  isNumberType,
  type NumberType,
  numbersOf,
  swapBytes,
} from './numbers.ts'
import {
  bytesAt,
  checkSize,
  damaged,
  inflated,
  parsedRecord,
  type Raster,
  type Source,
  Unreadable,
} from './raster.ts'

// Values of the Compression tag.
const DEFLATE = [8, 32946]
const LZW = 5
const ZSTD = 50000
/** The value of the NewSubfileType tag that marks a mask. */
const IS_MASK = 4
// Values of the Predictor tag.
const DIFFERENCES = 2
const FLOAT_DIFFERENCES = 3
// Values of the PhotometricInterpretation tag.
const WHITE_IS_ZERO = 0
const RGB = 2
const Y_CB_CR = 6
/** The limit on a decoded block, in bytes. A larger one is taken for damage. */
const LARGEST_BLOCK = 2 ** 30
/** The limit on a tag's value, in bytes. */
const LONGEST_TAG = 2 ** 27

/** Returns a tag's value by its number, or undefined if the file lacks it. */
type Tags = <T>(tag: number) => Promise<T | undefined>

interface BlockLayout {
  readonly image: GeoTIFFImage
  readonly type: NumberType
  /** How many of a pixel's samples are interleaved in a block: all, or 1 in a planar file. */
  readonly interleaved: number
  readonly predictor: number
}

/** Undoes a block's predictor in place, and leaves its numbers little-endian. */
function undoPredictor(
  bytes: Uint8Array,
  { image, type, interleaved, predictor }: BlockLayout,
): void {
  const size = bytesIn(type)
  const rowLength = image.getTileWidth() * interleaved
  if (predictor !== FLOAT_DIFFERENCES && !image.littleEndian) swapBytes(bytes, size)
  if (predictor === FLOAT_DIFFERENCES) {
    // Each row holds the highest byte of every number, then the next, as differences.
    const planes = new Uint8Array(rowLength * size)
    for (let start = 0; start < bytes.length; start += planes.length) {
      planes.set(bytes.subarray(start, start + planes.length))
      for (let index = interleaved; index < planes.length; index++)
        planes[index] += planes[index - interleaved]
      for (let byte = 0; byte < size; byte++)
        for (let index = 0; index < rowLength; index++)
          bytes[start + index * size + byte] = planes[(size - 1 - byte) * rowLength + index]
    }
  } else if (predictor === DIFFERENCES) {
    // Each integer is a difference from the previous pixel's. Adding bytewise, with a carry, works
    // for any size.
    const step = interleaved * size
    for (let start = 0; start < bytes.length; start += rowLength * size)
      for (let index = start + step; index < start + rowLength * size; )
        for (let byte = 0, carry = 0; byte < size; byte++, index++) {
          carry = (carry >> 8) + bytes[index] + bytes[index - step]
          bytes[index] = carry
        }
  }
}

type Decompress = (bytes: Uint8Array<ArrayBuffer>, length: number) => Promise<Uint8Array>

async function codecOf(source: Source, { image }: BlockLayout, tags: Tags): Promise<Decompress> {
  const compression = (await tags<number>(259)) ?? 1
  if (compression === 1) return async (bytes) => bytes
  if (DEFLATE.includes(compression)) return async (bytes, length) => inflated(source, bytes, length)
  if (compression === LZW) return async (bytes, length) => decodeLzw(bytes, length)
  if (compression === ZSTD) {
    const { Decompress } = await import('fzstd')
    return async (bytes, length) => {
      const block = new Uint8Array(length)
      let filled = 0
      // `set` throws if the output overflows the block.
      const keep = (part: Uint8Array): void => {
        block.set(part, filled)
        filled += part.length
      }
      new Decompress(keep).push(bytes, true)
      return block.subarray(0, filled)
    }
  }
  const { getDecoder } = await import('geotiff')
  const parameters = {
    tileWidth: image.getTileWidth(),
    tileHeight: image.getTileHeight(),
    planarConfiguration: image.planarConfiguration,
    bitsPerSample: await tags(258),
    predictor: 1,
    JPEGTables: await tags(347),
    LercParameters: await tags(50674),
  }
  const decoder = await getDecoder(compression, parameters as never).catch(() => {
    throw new Unreadable(
      `its compression, number ${compression}, is not read. Save it with LZW or deflate.`,
    )
  })
  return async (bytes) => new Uint8Array(await decoder.decode(bytes.buffer))
}

/** Fills `data` with the first `channels` samples of each pixel. A block that the file leaves out stays as it is. */
async function readBlocks(
  source: Source,
  layout: BlockLayout,
  tags: Tags,
  data: Raster['data'],
  channels: number,
): Promise<void> {
  const { image, type, interleaved } = layout
  const width = image.getWidth()
  const height = image.getHeight()
  const across = image.getTileWidth()
  const down = image.getTileHeight()
  const rowBytes = across * interleaved * bytesIn(type)
  if (!(rowBytes * down > 0 && rowBytes * down <= LARGEST_BLOCK))
    throw damaged(`its blocks are ${across}×${down}`)
  // TileOffsets and TileByteCounts, or StripOffsets and StripByteCounts.
  const [offsets, counts] = await Promise.all(
    (image.isTiled ? [324, 325] : [273, 279]).map(
      async (tag) => (await tags<ArrayLike<number>>(tag)) ?? [],
    ),
  )
  const decompress = await codecOf(source, layout, tags)
  const taken = Math.min(interleaved, channels)
  let block = 0
  for (let first = 0; first < channels; first += interleaved)
    for (let top = 0; top < height; top += down)
      for (let left = 0; left < width; left += across, block++) {
        const offset = Number(offsets[block])
        const count = Number(counts[block])
        if (count === 0) continue
        if (!(count <= 2 * rowBytes * down + 4096))
          throw damaged(`block ${block} has ${count} bytes`)
        const rows = Math.min(down, height - top)
        const columns = Math.min(across, width - left)
        const bytes = await decompress(bytesAt(source, offset, count), rowBytes * down)
        if (bytes.length < rows * rowBytes) throw damaged(`block ${block} is short`)
        undoPredictor(bytes.subarray(0, rows * rowBytes), layout)
        const numbers = numbersOf(bytes, type)
        for (let row = 0; row < rows; row++) {
          let from = row * across * interleaved
          let to = ((top + row) * width + left) * channels + first
          for (let column = 0; column < columns; column++, from += interleaved, to += channels)
            for (let channel = 0; channel < taken; channel++)
              data[to + channel] = numbers[from + channel]
        }
      }
}

/** Reads the first band's scale or offset from GDAL's XML metadata. */
function gdalItem(metadata: string | undefined, role: string): number | undefined {
  const text = new RegExp(`<Item[^>]*sample="0"[^>]*role="${role}"[^>]*>([^<]*)<`).exec(
    metadata ?? '',
  )?.[1]
  return text && Number.isFinite(Number(text)) ? Number(text) : undefined
}

/**
 * Returns the first band, with its scale and offset applied. No-data and transparent samples become
 * NaN.
 */
async function heightsIn(
  bands: Raster['data'],
  channels: number,
  type: NumberType,
  tags: Tags,
): Promise<Raster['data']> {
  // The tags are GDAL_NODATA and GDAL_METADATA.
  const declared = Number.parseFloat((await tags<string>(42113)) ?? '')
  const noData = type === 'f4' ? Math.fround(declared) : declared
  const metadata = await tags<string>(42112)
  const scale = gdalItem(metadata, 'scale') ?? 1
  const offset = gdalItem(metadata, 'offset') ?? 0
  const heights = channels === 1 ? bands : floatsFor(type, bands.length / channels)
  for (let index = 0; index < heights.length; index++) {
    const stored = bands[index * channels]
    const isVoid = stored === noData || (channels > 1 && bands[index * channels + 1] === 0)
    heights[index] = isVoid ? Number.NaN : scale === 1 && !offset ? stored : stored * scale + offset
  }
  return heights
}

async function decodeImage(source: Source, image: GeoTIFFImage, tags: Tags): Promise<Raster> {
  const width = image.getWidth()
  const height = image.getHeight()
  const samples = image.getSamplesPerPixel()
  checkSize(width, height)
  const bits = image.getBitsPerSample()
  const photometric = await tags<number>(262)
  const type = `${' uif'[image.getSampleFormat()]}${bits / 8}`
  if (!isNumberType(type) || photometric === WHITE_IS_ZERO || photometric === Y_CB_CR)
    throw new Unreadable(
      `its kind of sample (${bits} bits, format ${image.getSampleFormat()}, photometric ${photometric}) is not read. Save it as plain integers or floats, as gdal_translate -ot Float32 does.`,
    )
  const interleaved = image.planarConfiguration === 1 ? samples : 1
  const layout = { image, type, interleaved, predictor: (await tags<number>(317)) ?? 1 }
  const isPicture = photometric === RGB && samples >= 3
  const hasAlpha = samples === 2 && !!(await tags<ArrayLike<number>>(338))?.[0]
  const channels = isPicture ? Math.min(samples, 4) : hasAlpha ? 2 : 1
  const Levels = { u1: Uint8Array, u2: Uint16Array }[type as string]
  const length = width * height * channels
  const bands = isPicture && Levels ? new Levels(length) : floatsFor(type, length).fill(Number.NaN)
  await readBlocks(source, layout, tags, bands, channels)
  const data = isPicture ? bands : await heightsIn(bands, channels, type, tags)

  // The coordinate system: GeoKeyDirectory, GeoDoubleParams and GeoAsciiParams.
  const directory = await tags<ArrayLike<number>>(34735)
  const doubles = await tags<ArrayLike<number>>(34736)
  const ascii = await tags<string>(34737)
  const keys = directory && {
    directory: Array.from(directory),
    ...(doubles && { doubles: Array.from(doubles) }),
    ...(ascii && { ascii: ascii.replace(/\0+$/, '') }),
  }
  const [pixelScale, tiepoints, matrix] = await Promise.all(
    [33550, 33922, 34264].map(tags<ArrayLike<number>>),
  )
  const { place, notes } = placeOfTiff({ pixelScale, tiepoints, matrix, keys }, { width, height })
  return {
    width,
    height,
    data,
    bits,
    place,
    notes:
      samples > channels && !isPicture
        ? [...notes, `has ${samples} bands, and the first was read.`]
        : notes,
    record: parsedRecord((await tags<string>(270))?.replace(/\0+$/, '')),
    ...(Levels && !isPicture && { colors: () => Levels.from(data) }),
  }
}

/**
 * Sets masked samples to NaN. GDAL may mark the valid samples in a second image, of one bit each.
 */
async function applyMask(tiff: GeoTIFF, { width, height, data }: Raster): Promise<void> {
  const mask = await tiff.getImage(1).catch(() => undefined)
  const isMask =
    mask?.fileDirectory.hasTag(254) && (await mask.fileDirectory.loadValue(254)) === IS_MASK
  if (
    !mask ||
    !isMask ||
    mask.getWidth() !== width ||
    mask.getHeight() !== height ||
    data.length !== width * height
  )
    return
  const isKnown = (await mask.readRasters({ samples: [0] }))[0] as ArrayLike<number>
  for (let index = 0; index < data.length; index++) if (!isKnown[index]) data[index] = Number.NaN
}

export async function decodeTiff(source: Source): Promise<Raster> {
  const { GeoTIFF } = await import('geotiff')
  const fetch = async (slices: { offset: number; length: number }[]): Promise<ArrayBuffer[]> =>
    slices.map(({ offset, length }) => {
      if (offset >= source.size || length > LONGEST_TAG)
        throw damaged(`its directory points to ${length} bytes at ${offset}, of ${source.size}`)
      return source.read(offset, length).buffer
    })
  try {
    const tiff = await GeoTIFF.fromSource({ fetch } as never)
    const image = await tiff.getImage()
    const { fileDirectory } = image
    const tags: Tags = async (tag) =>
      fileDirectory.hasTag(tag) ? (fileDirectory.loadValue(tag) as never) : undefined
    const raster = await decodeImage(source, image, tags)
    await applyMask(tiff, raster)
    return raster
  } catch (error) {
    throw error instanceof Unreadable
      ? error
      : damaged(`it does not parse as a TIFF (${(error as Error).message})`)
  }
}

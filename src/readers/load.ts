/** Loads a heightmap from a source of bytes and a user's options. */
import { checkChoice, checkNumber, checkOptionNames } from '../base/checks.ts'
import { checkRange, type Range } from '../graph/view.ts'
import { type ElevationEncoding, ENCODINGS } from '../nodes/images/elevations.ts'
import { fieldOf, type HeightmapFile, withRange } from './heightmap-file.ts'
import { type Decoder, decoderFor } from './index.ts'
import { type Raster, type Source, Unreadable } from './raster.ts'
import type { RawSize } from './raw.ts'

export interface HeightmapOptions extends RawSize {
  /** How the picture encodes metres in its colours, if another program made it. */
  readonly encoding?: ElevationEncoding
  /**
   * The heights that black and white stand for, in a file of integers. Default: the range in the
   * file's metadata, or [0, 1].
   */
  readonly range?: Range
}

/** Like `decoderFor`, but throws if the file has no decoder. */
export function neededDecoder(source: Source, size?: RawSize): Decoder {
  const decoder = decoderFor(source, size)
  if (decoder) return decoder
  throw new Unreadable(
    'it is no PNG, TIFF, EXR, JPEG or NumPy file, and its name does not end in .hgt, .r16, .raw or .f32. Convert it to one of those.',
  )
}

/** Checks the options, and decodes the file. */
export async function rasterIn(source: Source, options: HeightmapOptions): Promise<Raster> {
  checkOptionNames('loadHeightmap', options, ['width', 'height', 'encoding', 'range'])
  checkChoice('encoding', options.encoding ?? 'none', ENCODINGS)
  if (options.range) checkRange(options.range)
  for (const side of ['width', 'height'] as const)
    if (options[side] !== undefined)
      checkNumber(`The ${side}`, options[side], { min: 1, whole: true })
  const raster = await neededDecoder(source, options).decode(source, options)
  const { width = raster.width, height = raster.height } = options
  if (width === raster.width && height === raster.height) return raster
  throw new Unreadable(
    `it is ${raster.width}×${raster.height}, not ${width}×${height}. Only a raw file needs its size, so leave that out.`,
  )
}

export const heightmapOf = (
  raster: Raster,
  name: string,
  { range, encoding = 'none' }: HeightmapOptions,
): HeightmapFile => fieldOf(range ? withRange(raster, range, encoding) : raster, name, encoding)

export const heightmapIn = async (
  source: Source,
  options: HeightmapOptions,
): Promise<HeightmapFile> => heightmapOf(await rasterIn(source, options), source.name, options)

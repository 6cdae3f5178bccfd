/**
 * The list of formats, and their encoders: the part of writing that any thread can do. It imports
 * little, so that threads load it quickly.
 */
import { exrEncoder } from './exr.ts'
import { fastPiece, type PixelFormat } from './png/pieces.ts'
import { r16Encoder } from './raw.ts'
import { tiffEncoder } from './tiff.ts'
import type { Encode, Layout, Piece } from './writer.ts'

export const FORMATS = [
  'png',
  'r16',
  'f32',
  'tif',
  'exr',
  'npy',
  'glb',
  'terrain-rgb',
  'terrarium',
] as const
export type Format = (typeof FORMATS)[number]

/** The heights, in metres, that the 24 bits of each elevation tile format span. */
export const ELEVATION_RANGES: Partial<Record<Format, readonly [number, number]>> = {
  'terrain-rgb': [-10000, (2 ** 24 - 1) / 10 - 10000],
  terrarium: [-32768, 32768 - 1 / 256],
}

export interface EncoderOptions extends Layout {
  readonly format: Format
  readonly range?: readonly [number, number]
  readonly depth?: 8 | 16
  readonly color?: boolean
}

/** Returns how a PNG-based format stores samples as pixels. */
export function pixelsOf({
  format,
  width,
  channels,
  depth = 16,
  range = [-1, 1],
}: EncoderOptions): PixelFormat {
  const elevations = ELEVATION_RANGES[format]
  return elevations
    ? { width, channels: 3, depth: 8, range: elevations, levelBytes: 3 }
    : { width, channels, depth, range, levelBytes: depth / 8 }
}

/** Returns the format's encoder, or undefined if the format takes the floats as they are. */
export function encoderOf(options: EncoderOptions): Encode | undefined {
  const { format, range = [-1, 1], color } = options
  if (format === 'r16') return r16Encoder(range)
  if (format === 'tif' && options.compress) return tiffEncoder(options)
  if (format === 'exr') return exrEncoder(options, color)
  if (format !== 'png' && !(format in ELEVATION_RANGES)) return undefined
  return (rows, _, allocate) => fastPiece(rows, pixelsOf(options), allocate) as Piece
}

// Checks a writer's options, and creates the writer for a format.

import { epsgKind } from '../geo/epsg.ts'
import { ELEVATION_RANGES, encoderOf, FORMATS, type Format, pixelsOf } from './encoders.ts'
import { exrWriter } from './exr.ts'
import type { Georeference } from './geotiff.ts'
import { glbWriter } from './gltf.ts'
import { surfaceMesh, terrainMesh } from './mesh.ts'
import { type PngOptions, pngWriter } from './png/index.ts'
import { npyWriter } from './raw.ts'
import { tiffWriter } from './tiff.ts'
import { type RowWriter, type Sink, type Size, streamed } from './writer.ts'

export interface WriterOptions extends Size, Pick<PngOptions, 'deflate' | 'workers'> {
  /** The number of values in each sample. Default 1. */
  readonly channels?: number
  /**
   * For `png` and `r16`: the values that are stored as the lowest and the highest integer. Default
   * [-1, 1].
   */
  readonly range?: readonly [number, number]
  /** Bits per channel in a `png`. Default 16. */
  readonly depth?: 8 | 16
  /** The four channels are a colour. An `exr` then holds it as linear light, multiplied by alpha. */
  readonly color?: boolean
  /** The number of z slices, if the rows form a volume in an `npy` file. */
  readonly layers?: number
  /** Deflates a `tif` or an `exr`. Its header is known last, so the file is held in memory until the end. */
  readonly compress?: boolean
  /** Makes a `tif` a GeoTIFF. */
  readonly georeference?: Georeference
  /** The distance between a `glb` mesh's samples along x and y. Default [1, 1]. */
  readonly steps?: readonly [number, number]
  /** The greatest vertical distance between a sample and a `glb` mesh. Default 0. */
  readonly maxError?: number
  /** Metadata to store in the file as JSON, if the format has a place for it. */
  readonly record?: object
}

/** Returns why the format cannot hold such samples, as an error message, or undefined if it can. */
export function objection(
  format: Format,
  { width, height, channels = 1, georeference }: WriterOptions,
): string | undefined {
  if (format === 'png' && channels === 2)
    return 'A PNG cannot hold a vector of two components. Bake to .f32, or use toColor.'
  if (channels > 1 && (format === 'r16' || format in ELEVATION_RANGES))
    return `${format} holds heights alone. Take one component.`
  if (format === 'tif' && georeference?.epsg !== undefined) {
    const { epsg } = georeference
    const remedy = 'Give a geographic or projected system, such as 4326 or 3857.'
    if (epsg < 0 || epsg >= 2 ** 16) return `A GeoTIFF has no room for the code ${epsg}. ${remedy}`
    if (epsgKind(epsg) === 'other')
      return `EPSG:${epsg} is a geocentric or vertical system, which cannot place a map. ${remedy}`
  }
  if (format !== 'glb') return undefined
  if (channels === 3)
    return Math.min(width, height) > 1 && width * height <= 2 ** 22
      ? undefined
      : 'A surface needs 2×2 to 2048×2048 samples. Change its size.'
  if (channels > 1)
    return 'A mesh is made from heights, or from a vector of x, y and z. Give one of those.'
  const isValid =
    width === height && width >= 3 && width <= 4097 && Number.isInteger(Math.log2(width - 1))
  return isValid
    ? undefined
    : `A terrain mesh needs a square of 2ⁿ + 1 samples, up to 4097, not ${width}×${height}. Try 513x513.`
}

/** Serialises metadata as JSON, escaping all but printable ASCII. */
const asAscii = (record: object): string =>
  JSON.stringify(record).replace(
    /[^ -~]/g,
    (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, '0')}`,
  )

/**
 * Creates a writer that takes rows of samples, from the top down, and sends the file's bytes to
 * `sink`. Throws a `RangeError` if the format cannot hold such samples.
 */
export function createWriter(format: Format, sink: Sink, options: WriterOptions): RowWriter {
  const problem = FORMATS.includes(format)
    ? objection(format, options)
    : `There is no format "${format}". Use one of: ${FORMATS.join(', ')}.`
  if (problem) throw new RangeError(problem)
  const { channels = 1, steps = [1, 1], maxError = 0, record } = options
  const metadata = record && asAscii(record)
  const layout = { ...options, format, channels, metadata }
  switch (format) {
    case 'r16':
    case 'f32':
      return streamed(sink, layout, undefined, encoderOf(layout))
    case 'tif':
      return tiffWriter(sink, layout, options.georeference)
    case 'exr':
      return exrWriter(sink, layout, options.color)
    case 'npy':
      return npyWriter(sink, layout, options.layers)
    case 'glb':
      return glbWriter(sink, layout, (samples) =>
        channels > 1 ? surfaceMesh(samples, layout) : terrainMesh(samples, steps, maxError),
      )
    default:
      return pngWriter(sink, pixelsOf(layout), {
        ...options,
        text: metadata ? { noiseloom: metadata } : undefined,
      })
  }
}

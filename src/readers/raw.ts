/** Files that are little more than their numbers: `.r16`, `.f32`, SRTM's `.hgt` and NumPy's `.npy`. */

import { isPlainObject } from '../base/checks.ts'
import { InputError, show } from '../base/errors.ts'
import { angularUnit, placeOn } from '../geo/true-size.ts'
import { unquoted } from '../graph/file/errors.ts'
import { decodeText, loadText } from '../graph/file/text.ts'
import { metadataProblem } from './metadata.ts'
import { bytesIn, floatsFor, isNumberType, numbersOf, swapBytes } from './numbers.ts'
import {
  bytesAt,
  checkSize,
  damaged,
  latin1,
  type Raster,
  type Source,
  Unreadable,
  viewOf,
} from './raster.ts'

export interface RawSize {
  readonly width?: number
  /** The number of rows. Default: computed from the file's length and the width. */
  readonly height?: number
}

type Sidecar = Partial<Record<string, unknown>>

/**
 * Parses and checks the JSON file beside a source, if there is one. People edit sidecars, so they
 * are parsed as leniently as graph files.
 */
export function sidecarOf(source: Source): Sidecar | undefined {
  const file = source.sidecar()
  if (!file) return undefined
  try {
    return loadText(decodeText(file.bytes), (data) => {
      if (!isPlainObject(data))
        throw new InputError('It must be an object, such as { "width": 513, "height": 513 }.')
      const metadata = Object.fromEntries(
        Object.entries(data).map(([key, value]) => [key, unquoted(value)]),
      )
      const problem = metadataProblem(metadata)
      if (problem) throw new InputError(`${problem} Correct it, or remove the file.`)
      return metadata
    })
  } catch (error) {
    throw error instanceof InputError ? new Unreadable(`in ${file.name}, ${error.message}`) : error
  }
}

function askForSize(count: number): Unreadable {
  const side = Math.sqrt(count)
  const example = Number.isInteger(side)
    ? `--input-size ${side}, if it is square`
    : '--input-size WxH'
  return new Unreadable(
    `a raw file does not say its size. It has ${count} samples: give ${example}. A graph file or a program can instead put { "width": …, "height": … } in a .json beside it, named after its whole name.`,
  )
}

export function decodeRaw(source: Source, type: 'u2' | 'f4', size: RawSize): Raster {
  const record = sidecarOf(source)
  const count = source.size / bytesIn(type)
  if (!Number.isInteger(count) || !count)
    throw damaged(`it has ${source.size} bytes, and a sample takes ${bytesIn(type)}`)
  const {
    width,
    height: statedHeight,
    channels = 1,
  } = (size.width ? size : (record ?? {})) as RawSize & { channels?: number }
  if (!width) throw askForSize(count)
  if (record?.layers) throw new Unreadable('it is a volume. Bake one layer.')
  const height = statedHeight ?? Math.ceil(count / width / channels)
  if (width * height * channels !== count)
    throw new Unreadable(
      `it has ${count} numbers, and ${width}×${height}${channels > 1 ? ` of ${channels} channels` : ''} takes ${width * height * channels}. Correct ${size.width ? 'the size' : source.sidecar()?.name}, or copy the file again.`,
    )
  checkSize(width, height)
  return {
    width,
    height,
    data: numbersOf(bytesAt(source, 0, source.size), type) as Raster['data'],
    record,
  }
}

/**
 * Reads an SRTM tile: big-endian 16-bit heights that span one degree, edges included. The file's
 * name gives the position of its south-west sample.
 */
export function decodeHgt(source: Source): Raster {
  const side = Math.sqrt(source.size / 2)
  if (!Number.isInteger(side) || side < 2)
    throw damaged(
      `it has ${source.size} bytes, which is no square of samples, such as 1201² or 3601²`,
    )
  checkSize(side, side)
  const bytes = bytesAt(source, 0, source.size)
  swapBytes(bytes, 2)
  const raster = { width: side, height: side, data: new Float32Array(numbersOf(bytes, 'i2')) }
  const [, north, latitude, east, longitude] =
    /([NS])(\d\d)([EW])(\d{3})[^/\\]*$/i.exec(source.name) ?? []
  if (!north)
    return {
      ...raster,
      notes: ['is not named for its place, as N46E010.hgt is, so its true size is not known.'],
    }
  const x = /e/i.test(east) ? +longitude : -longitude
  const y = /n/i.test(north) ? +latitude : -latitude
  const step = 1 / (side - 1)
  const { place, notes } = placeOn(angularUnit(), [x + 0, y + 1, step, 0, 0, -step], raster)
  return { ...raster, place: { ...place, epsg: 4326 }, notes }
}

export function decodeNpy(source: Source): Raster {
  const opening = viewOf(bytesAt(source, 6, 6))
  // The header's length has two bytes in version 1, and four in later versions.
  const [start, length] =
    opening.getUint8(0) < 2 ? [10, opening.getUint16(2, true)] : [12, opening.getUint32(2, true)]
  const header = latin1(bytesAt(source, start, Math.min(length, 2 ** 16)))
  const [, order, type = ''] = /'descr':\s*'([<>|=])(\w+)'/.exec(header) ?? []
  const shape = /'shape':\s*\(([^)]*)\)/.exec(header)?.[1].match(/\d+/g)?.map(Number) ?? []
  const record = sidecarOf(source)
  const [height, width, channels = 1] = shape
  if (!isNumberType(type))
    throw new Unreadable(
      `its type, ${show(type)}, is no integer or float. Save it with astype('float32').`,
    )
  if (shape.length < 2 || shape.length > 3 || !(channels >= 1 && channels <= 4) || record?.layers)
    throw new Unreadable(
      `its shape is (${shape.join(', ')}). A heightmap has rows and columns, and at most four channels: save one layer.`,
    )
  checkSize(width, height)
  const bytes = bytesAt(source, start + length, width * height * channels * bytesIn(type))
  if (order === '>') swapBytes(bytes, bytesIn(type))
  const stored = numbersOf(bytes, type)
  const data = floatsFor(type, width * height * channels)
  if (/'fortran_order':\s*True/.test(header))
    for (let from = 0; from < stored.length; from++) {
      const row = from % height
      const column = Math.floor(from / height) % width
      data[(row * width + column) * channels + Math.floor(from / height / width)] = stored[from]
    }
  else data.set(stored)
  return { width, height, data, bits: 8 * bytesIn(type), record }
}

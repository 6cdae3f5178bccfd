/**
 * Reading a heightmap or a picture has two steps. A decoder, one for each format, gives a `Raster`:
 * the numbers as they are stored, with what the file says of them. It reads the header first, and
 * no more than that allows. `heights` then makes pixels of it, and `field` a field. `index` tells
 * the formats apart. Nothing here needs Node, and a decoder's library is loaded only for its files.
 */
import type { Numbers } from '../compiler/resource.ts'
import type { Place } from '../geo/place.ts'
import { MOST_PIXELS_A_SIDE } from '../graph/pixels.ts'

export interface Source {
  /** What messages and records call it. */
  readonly name: string
  readonly size: number
  /** Gives fewer bytes at the end of the file. They are the caller's own, and begin their buffer. */
  read(offset: number, length: number): Uint8Array<ArrayBuffer>
  /** Undoes zlib. It fails rather than give more than `most` bytes. */
  inflate(bytes: Uint8Array, most: number): Uint8Array
  /** The JSON file beside it, if there is one. */
  sidecar(): { readonly name: string; readonly bytes: Uint8Array } | undefined
}

export interface Raster {
  readonly width: number
  readonly height: number
  /** As `Pixels` has them: unsigned bytes and shorts are levels from 0 to 1, and NaN is a void. */
  readonly data: Numbers
  /** What `image` is to show, if that is not the data. */
  colors?(): Numbers
  /** Of a height, if it has few. */
  readonly bits?: number
  /** What we wrote into it, if it is ours. Nothing in it has been checked. */
  readonly record?: unknown
  readonly place?: Place
  readonly notes?: readonly string[]
}

/** Its message says what is wrong with a file, and what to do. The caller adds the file's name. */
export class Unreadable extends Error {}

export const damaged = (cause: string): Unreadable =>
  new Unreadable(`it is damaged or cut short: ${cause}. Copy or export it again.`)

export function checkSize(width: number, height: number): void {
  if (![width, height].every((side) => Number.isInteger(side) && side > 0))
    throw damaged(`its header gives a size of ${width}×${height}`)
  if (Math.max(width, height) > MOST_PIXELS_A_SIDE)
    throw new Unreadable(
      `it is ${width}×${height}, and a side may be ${MOST_PIXELS_A_SIDE} at most. Crop or shrink it, as gdal_translate -srcwin or -outsize does.`,
    )
}

/** All of these bytes, or an error. */
export function bytesAt(source: Source, offset: number, length: number): Uint8Array<ArrayBuffer> {
  if (!(offset >= 0 && length >= 0 && offset + length <= source.size))
    throw damaged(`it has ${source.size} bytes, and needs ${offset + length}`)
  return source.read(offset, length)
}

export function inflated(source: Source, bytes: Uint8Array, most: number): Uint8Array {
  try {
    return source.inflate(bytes, most)
  } catch (error) {
    throw damaged(
      error instanceof RangeError
        ? 'it holds more pixels than its header says'
        : `its pixels do not inflate (${(error as Error).message})`,
    )
  }
}

export const viewOf = (bytes: Uint8Array): DataView =>
  new DataView(bytes.buffer, bytes.byteOffset, bytes.length)

export const latin1 = (bytes: Uint8Array): string => new TextDecoder('latin1').decode(bytes)

/** A record that is not JSON is somebody else's text. */
export function parsedRecord(text: string | undefined): unknown {
  try {
    return text ? JSON.parse(text) : undefined
  } catch {
    return undefined
  }
}

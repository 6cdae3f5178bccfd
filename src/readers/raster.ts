/**
 * What all decoders share: the `Source` that they read, the `Raster` that they return, and their
 * errors.
 */
import type { Numbers } from '../compiler/resource.ts'
import type { Place } from '../geo/place.ts'
import { MOST_PIXELS_A_SIDE } from '../graph/pixels.ts'

/** Random access to a file's bytes. */
export interface Source {
  /** The file's name in messages and metadata. */
  readonly name: string
  readonly size: number
  /**
   * Returns a new array at the start of its own buffer, which the caller may modify. It is shorter
   * than `length` at the end of the file.
   */
  read(offset: number, length: number): Uint8Array<ArrayBuffer>
  /** Decompresses zlib data. Throws rather than return more than `maxLength` bytes. */
  inflate(bytes: Uint8Array, maxLength: number): Uint8Array
  /** Returns the JSON file beside this one, or undefined if there is none. */
  sidecar(): { readonly name: string; readonly bytes: Uint8Array } | undefined
}

/** A decoded file. */
export interface Raster {
  readonly width: number
  readonly height: number
  /**
   * The samples, as in `Pixels`: unsigned bytes and shorts are levels that span 0 to 1, and NaN is
   * a void.
   */
  readonly data: Numbers
  /** Returns what the `image` node should show, if that differs from `data`. */
  colors?(): Numbers
  /** The bits per stored sample. Eight or fewer cause a note about visible steps. */
  readonly bits?: number
  /** The metadata, if noiseloom wrote the file. It is unchecked: read it with `metadataOf`. */
  readonly record?: unknown
  readonly place?: Place
  readonly notes?: readonly string[]
}

/**
 * An error that says what is wrong with a file, and what to do. The caller adds the file's name.
 */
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

/** Reads exactly `length` bytes, or throws if the file is too short. */
export function bytesAt(source: Source, offset: number, length: number): Uint8Array<ArrayBuffer> {
  if (!(offset >= 0 && length >= 0 && offset + length <= source.size))
    throw damaged(`it has ${source.size} bytes, and needs ${offset + length}`)
  return source.read(offset, length)
}

/** Calls `source.inflate`, and reports a failure as a damaged file. */
export function inflated(source: Source, bytes: Uint8Array, maxLength: number): Uint8Array {
  try {
    return source.inflate(bytes, maxLength)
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

/**
 * Parses a file's metadata. Returns undefined if it is not JSON, since another program then wrote
 * it.
 */
export function parsedRecord(text: string | undefined): unknown {
  try {
    return text ? JSON.parse(text) : undefined
  } catch {
    return undefined
  }
}

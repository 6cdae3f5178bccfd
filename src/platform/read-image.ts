import { readFileSync } from 'node:fs'
import { deflateSync, inflateSync } from 'node:zlib'
import { convertIndexedToRgb, decode } from 'fast-png'
import { InputError } from '../compiler/errors.ts'
import { ELEVATION_RANGES } from '../formats/encoders.ts'
import { MOST_PIXELS_A_SIDE, type Pixels, provenances } from '../graph/pixels.ts'

/** Eight bytes a pixel, and room for the rows' filter bytes. */
const MOST_BYTES = 9 * MOST_PIXELS_A_SIDE ** 2

/** PNGs of one, two or four bits pack several pixels into a byte. */
function unpacked({ width, height, depth, data }: ReturnType<typeof decode>): Uint8Array {
  const [rowBytes, top] = [Math.ceil((width * depth) / 8), 2 ** depth - 1]
  return Uint8Array.from({ length: width * height }, (_, index) => {
    const bit = (index % width) * depth
    return (
      (((data[Math.floor(index / width) * rowBytes + (bit >> 3)] >> (8 - depth - (bit & 7))) &
        top) *
        255) /
      top
    )
  })
}

/** What a PNG of ours says of its samples. A tile's record has only the range. */
interface PngRecord {
  readonly range?: readonly [number, number]
  readonly width?: number
  readonly inclusive?: boolean
}

/** The values that the levels stand for. An elevation is one level, of three bytes. */
export function valuesOf(
  levels: ArrayLike<number>,
  range: readonly number[],
  depth: number,
): Float32Array {
  const [low, high] = range
  const parts = depth === 24 ? 3 : 1
  const values = new Float32Array(levels.length / parts)
  for (let index = 0; index < values.length; index++) {
    const at = index * parts
    const level =
      parts > 1 ? 65536 * levels[at] + 256 * levels[at + 1] + levels[at + 2] : levels[at]
    values[index] = low + ((high - low) * level) / (2 ** depth - 1)
  }
  return values
}

/**
 * The same PNG with its pixels stored plain. fast-png's inflater silently drops what follows 2¹⁷
 * literals in one block, as fast encoders write them, and gives no reason when a file is cut short.
 */
function uncompressed(png: Buffer): Buffer {
  const [others, data] = [[png.subarray(0, 8)], [] as Buffer[]]
  let before = 0
  for (let at = 8, end = 0; at + 12 <= png.length; at = end) {
    end = at + 12 + png.readUInt32BE(at)
    if (png.toString('latin1', at + 4, at + 8) !== 'IDAT') others.push(png.subarray(at, end))
    else if (data.push(png.subarray(at + 8, end - 4)) === 1) before = others.length
  }
  let stored: Buffer
  try {
    stored = deflateSync(inflateSync(Buffer.concat(data), { maxOutputLength: MOST_BYTES }), {
      level: 0,
    })
  } catch (error) {
    throw new Error(`its pixels are damaged or cut short (${(error as Error).message})`)
  }
  const head = Buffer.from('....IDAT')
  head.writeUInt32BE(stored.length)
  return Buffer.concat(others.toSpliced(before, 0, head, stored, Buffer.alloc(4)))
}

function pixelsOf(bytes: Buffer, path: string): Pixels {
  if (bytes.toString('latin1', 1, 4) !== 'PNG') throw new Error('it is not a PNG')
  if ([16, 20].some((at) => bytes.readUInt32BE(at) > MOST_PIXELS_A_SIDE))
    throw new Error(`it has a side of over ${MOST_PIXELS_A_SIDE}`)
  const png = decode(uncompressed(bytes))
  const { width, height, depth, palette, text } = png
  const colors = palette ? convertIndexedToRgb(png) : depth < 8 ? unpacked(png) : png.data
  const record: PngRecord = text.noiseloom ? JSON.parse(text.noiseloom) : {}
  // An editor that rewrites a file may keep its text, though the samples are no longer ours.
  const range = palette || depth < 8 ? undefined : record.range
  const isElevation =
    png.channels === 3 &&
    depth === 8 &&
    Object.values(ELEVATION_RANGES).some((known) => `${known}` === `${range}`)
  const isHeights = isElevation || png.channels === 1
  const isPlainColor = !isHeights && `${range}` === '0,1'
  const values = range && !isPlainColor ? valuesOf(colors, range, isElevation ? 24 : depth) : colors
  const data = isHeights ? values : colors
  provenances.set(data, { path, colors, values })
  // A tile's side is a multiple of four, and one more if it is inclusive.
  const inclusive = range && (record.width === undefined ? width % 4 === 1 : record.inclusive)
  return { width, height, data, ...(inclusive && { inclusive: true }) }
}

/** `name` is what the file is called in the records of what is baked from it. */
export function readNamedImage(path: string, name: string): Pixels {
  try {
    return pixelsOf(readFileSync(path), name)
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException
    throw new InputError(
      `Cannot read the image ${path}: ${code === 'ENOENT' ? 'there is no such file' : message}. Name a PNG that can be read.`,
    )
  }
}

/** A PNG's pixels, for `image` and `heightmap`. A heightmap that noiseloom baked comes back as its heights. */
export const readImage = (path: string): Pixels => readNamedImage(path, path)

import { readFileSync } from 'node:fs'
import { convertIndexedToRgb, decode } from 'fast-png'
import { InputError } from '../compiler/errors.ts'
import { MOST_PIXELS_A_SIDE, type Pixels } from '../graph/pixels.ts'

/** PNGs of one, two or four bits pack several pixels into a byte. */
function unpacked({ width, height, depth, data }: ReturnType<typeof decode>): Uint8Array {
  const [rowBytes, top] = [Math.ceil((width * depth) / 8), 2 ** depth - 1]
  return Uint8Array.from({ length: width * height }, (_, place) => {
    const bit = (place % width) * depth
    return (
      (((data[Math.floor(place / width) * rowBytes + (bit >> 3)] >> (8 - depth - (bit & 7))) &
        top) *
        255) /
      top
    )
  })
}

function pixelsOf(bytes: Buffer): Pixels {
  if (bytes.toString('latin1', 1, 4) !== 'PNG') throw new Error('it is not a PNG')
  if ([16, 20].some((at) => bytes.readUInt32BE(at) > MOST_PIXELS_A_SIDE))
    throw new Error(`it has a side of over ${MOST_PIXELS_A_SIDE}`)
  const png = decode(bytes)
  const { width, height, depth, palette, text } = png
  const data = palette ? convertIndexedToRgb(png) : depth < 8 ? unpacked(png) : png.data
  const [low, high] =
    (png.channels === 1 && text.noiseloom && JSON.parse(text.noiseloom).range) || []
  if (low === undefined) return { width, height, data }
  return {
    width,
    height,
    data: Float32Array.from(data, (level) => low + ((high - low) * level) / (2 ** depth - 1)),
  }
}

/** A PNG's pixels, for `image` and `heightmap`. A heightmap that noiseloom baked comes back as its heights. */
export function readImage(path: string): Pixels {
  try {
    return pixelsOf(readFileSync(path))
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException
    throw new InputError(
      `Cannot read the image ${path}: ${code === 'ENOENT' ? 'there is no such file' : message}. Name a PNG that can be read.`,
    )
  }
}

/** Decodes heights that another program has packed into a picture's red, green and blue. */
import { allocateNumbers } from '../../compiler/resource.ts'
import { type Pixels, provenances } from '../../graph/pixels.ts'
import { fillVoids } from '../../simulation/voids.ts'

export const ENCODINGS = ['none', 'terrain-rgb', 'terrarium'] as const
export type ElevationEncoding = (typeof ENCODINGS)[number]

interface Encoded {
  readonly pixels: Pixels
  readonly encoding: ElevationEncoding
}

/** For each encoding, converts a pixel's 24-bit integer to metres. */
export const METRES = {
  'terrain-rgb': (level: number) => (level - 100_000) / 10,
  terrarium: (level: number) => level / 256 - 32768,
}

const channelsOf = ({ width, height, data }: Pixels): number => data.length / (width * height)

export const mayHoldElevations = (pixels: Pixels): boolean =>
  pixels.data instanceof Uint8Array && channelsOf(pixels) >= 3

/** Files that noiseloom baked were already decoded when they were read, using their metadata. */
const isDecoded = (pixels: Pixels): boolean =>
  pixels.data instanceof Float32Array && channelsOf(pixels) === 1

/** Black and transparent pixels hold no height. */
const isVoid = (data: ArrayLike<number>, offset: number, channels: number): boolean =>
  data[offset] + data[offset + 1] + data[offset + 2] === 0 ||
  (channels === 4 && data[offset + 3] === 0)

/** Returns an error message if the pixels cannot hold heights in this encoding. */
export function encodingProblem({ pixels, encoding }: Encoded): string | undefined {
  if (encoding === 'none' || isDecoded(pixels)) return undefined
  if (!mayHoldElevations(pixels))
    return `${encoding} is red, green and blue in 8 bits, and these pixels are not. Leave out the encoding.`
  const { data } = pixels
  const channels = channelsOf(pixels)
  for (let offset = 0; offset < data.length; offset += channels)
    if (!isVoid(data, offset, channels)) return undefined
  return `every pixel is black or transparent, which in ${encoding} is no height. Check the picture.`
}

export const voidNote = (name: string, count: number, all: number): string =>
  `${name} has ${count} ${count > 1 ? 'voids' : 'void'}, ${+((100 * count) / all).toPrecision(2)}% of its samples. They were filled smoothly from the land around them.`

const decoded = new WeakMap<Pixels, Partial<Record<ElevationEncoding, Pixels>>>()

function decode(pixels: Pixels, encoding: keyof typeof METRES): Pixels {
  const { width, height, data } = pixels
  const channels = channelsOf(pixels)
  const heights = allocateNumbers(Float32Array, width * height)
  for (let index = 0, offset = 0; offset < data.length; offset += channels)
    heights[index++] = isVoid(data, offset, channels)
      ? Number.NaN
      : METRES[encoding](65536 * data[offset] + 256 * data[offset + 1] + data[offset + 2])
  const path = provenances.get(data)?.path ?? 'The picture'
  const voids = fillVoids(heights, width)
  provenances.set(heights, { path, notes: voids ? [voidNote(path, voids, heights.length)] : [] })
  return { ...pixels, data: heights }
}

/**
 * Returns the heights in metres, with voids filled. The result is cached per picture and encoding.
 */
export function decodedHeights({ pixels, encoding }: Encoded): Pixels {
  if (encoding === 'none' || isDecoded(pixels)) return pixels
  const known = decoded.get(pixels) ?? {}
  decoded.set(pixels, known)
  known[encoding] ??= decode(pixels, encoding)
  return known[encoding]
}

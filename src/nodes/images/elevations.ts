/** Heights that another program has put into the colours of a picture. */
import { allocateNumbers } from '../../compiler/resource.ts'
import { type Pixels, provenances } from '../../graph/pixels.ts'
import { fillVoids } from '../../simulation/voids.ts'

export const ENCODINGS = ['none', 'terrain-rgb', 'terrarium'] as const
export type ElevationEncoding = (typeof ENCODINGS)[number]

interface Encoded {
  readonly pixels: Pixels
  readonly encoding: ElevationEncoding
}

/** From a pixel's 24 bits. */
export const METRES = {
  'terrain-rgb': (level: number) => (level - 100_000) / 10,
  terrarium: (level: number) => level / 256 - 32768,
}

const channelsOf = ({ width, height, data }: Pixels): number => data.length / (width * height)

export const mayHoldElevations = (pixels: Pixels): boolean =>
  pixels.data instanceof Uint8Array && channelsOf(pixels) >= 3

/** Our own files have been decoded already, by their record. */
const isDecoded = (pixels: Pixels): boolean =>
  pixels.data instanceof Float32Array && channelsOf(pixels) === 1

/** Black and transparent pixels hold no height. */
const isVoid = (data: ArrayLike<number>, at: number, channels: number): boolean =>
  data[at] + data[at + 1] + data[at + 2] === 0 || (channels === 4 && data[at + 3] === 0)

export function encodingProblem({ pixels, encoding }: Encoded): string | undefined {
  if (encoding === 'none' || isDecoded(pixels)) return undefined
  if (!mayHoldElevations(pixels))
    return `${encoding} is red, green and blue in 8 bits, and these pixels are not. Leave out the encoding.`
  const [{ data }, channels] = [pixels, channelsOf(pixels)]
  for (let at = 0; at < data.length; at += channels)
    if (!isVoid(data, at, channels)) return undefined
  return `every pixel is black or transparent, which in ${encoding} is no height. Check the picture.`
}

export const voidNote = (name: string, count: number, all: number): string =>
  `${name} has ${count} ${count > 1 ? 'voids' : 'void'}, ${+((100 * count) / all).toPrecision(2)}% of its samples. They were filled smoothly from the land around them.`

const decoded = new WeakMap<Pixels, Partial<Record<ElevationEncoding, Pixels>>>()

function decode(pixels: Pixels, encoding: keyof typeof METRES): Pixels {
  const [{ width, height, data }, channels] = [pixels, channelsOf(pixels)]
  const heights = allocateNumbers(Float32Array, width * height)
  for (let index = 0, at = 0; at < data.length; at += channels)
    heights[index++] = isVoid(data, at, channels)
      ? Number.NaN
      : METRES[encoding](65536 * data[at] + 256 * data[at + 1] + data[at + 2])
  const path = provenances.get(data)?.path ?? 'The picture'
  const voids = fillVoids(heights, width)
  provenances.set(heights, { path, notes: voids ? [voidNote(path, voids, heights.length)] : [] })
  return { ...pixels, data: heights }
}

export function decodedHeights({ pixels, encoding }: Encoded): Pixels {
  if (encoding === 'none' || isDecoded(pixels)) return pixels
  const known = decoded.get(pixels) ?? {}
  decoded.set(pixels, known)
  known[encoding] ??= decode(pixels, encoding)
  return known[encoding]
}

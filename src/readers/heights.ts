/**
 * Turns a raster into pixels for a node: levels become values if the metadata has their range, and
 * voids (samples with no height) are filled.
 */
import { ELEVATION_RANGES } from '../formats/encoders.ts'
import { type Pixels, provenances } from '../graph/pixels.ts'
import { METRES, mayHoldElevations, voidNote } from '../nodes/images/elevations.ts'
import { fillVoids } from '../simulation/voids.ts'
import { metadataOf } from './metadata.ts'
import { type Raster, Unreadable } from './raster.ts'

/** Values that elevation files use for a void, often without declaring them. */
const NO_DATA = [-32768, -9999]
/** A lower bound on the heights on Earth, in metres. */
const DEEPEST = -11000
/** An upper bound on the heights on Earth, in metres. */
const HIGHEST = 9000

/**
 * Converts levels of `depth` bits to values in `range`. At depth 24, as in elevation tiles, three
 * bytes make one level.
 */
export function valuesOf(
  levels: ArrayLike<number>,
  range: readonly number[],
  depth: number,
): Float32Array {
  const [low, high] = range
  const parts = depth === 24 ? 3 : 1
  const values = new Float32Array(levels.length / parts)
  for (let index = 0; index < values.length; index++) {
    const offset = index * parts
    const level =
      parts > 1
        ? 65536 * levels[offset] + 256 * levels[offset + 1] + levels[offset + 2]
        : levels[offset]
    values[index] = low + ((high - low) * level) / (2 ** depth - 1)
  }
  return values
}

/** Tests whether a raster holds 8- or 16-bit levels, rather than heights. */
export const hasLevels = ({ data }: Raster): boolean => data.BYTES_PER_ELEMENT <= 2

const channelsOf = ({ width, height, data }: Raster): number => data.length / (width * height)

/**
 * Fills the voids, and adds a note about them. If there are any, only the first channel is kept. In
 * a file that we baked (`isOurs`), the `NO_DATA` values are real heights.
 */
function withoutVoids(
  raster: Raster,
  name: string,
  isOurs: boolean,
): { data: Raster['data']; notes: string[] } {
  const { data, width } = raster
  const channels = channelsOf(raster)
  const isVoid = (value: number): boolean =>
    !(Math.abs(value) < 1e38) || ((value === NO_DATA[0] || value === NO_DATA[1]) && !isOurs)
  let offset = 0
  while (offset < data.length && !isVoid(data[offset])) offset++
  if (offset === data.length) return { data, notes: [] }
  const heights = (
    channels > 1 ? data.filter((_, index) => index % channels === 0) : data
  ) as Float32Array
  let known = 0
  for (let index = 0; index < heights.length; index++)
    if (isVoid(heights[index])) heights[index] = Number.NaN
    else known++
  if (!known)
    throw new Unreadable(
      'every sample is a void. Check the area that it covers, and its value for no data.',
    )
  const voids = fillVoids(heights, width)
  return { data: heights, notes: voids ? [voidNote(name, voids, heights.length)] : [] }
}

function isColored({ data }: Pixels, channels: number): boolean {
  for (let offset = 0; channels >= 3 && offset < data.length; offset += channels)
    if (data[offset] !== data[offset + 1] || data[offset] !== data[offset + 2]) return true
  return false
}

/**
 * Returns the note for a colour picture that is read as heights. It suggests an elevation encoding
 * if one decodes the middle pixel to a height found on Earth.
 */
function colorNote(pixels: Pixels, name: string): string {
  const middle =
    (pixels.data.length / pixels.width / pixels.height) * ((pixels.width * pixels.height) >> 1)
  const metresBy = ([, decode]: [string, (level: number) => number]): number =>
    decode(65536 * pixels.data[middle] + 256 * pixels.data[middle + 1])
  const [likely] =
    Object.entries(METRES).find(
      (entry) =>
        mayHoldElevations(pixels) && metresBy(entry) > DEEPEST && metresBy(entry) < HIGHEST,
    ) ?? []
  const advice = likely
    ? ` It looks like ${likely}: give --input-encoding ${likely}, or the node's encoding.`
    : ''
  return `${name} is in colour, and only its red was read as heights.${advice}`
}

/** Converts a raster to pixels, and registers their path, values and notes in `provenances`. */
export function pixelsOf(raster: Raster, name: string): Pixels {
  const { width, height, bits = 32 } = raster
  const channels = channelsOf(raster)
  const metadata = metadataOf(raster)
  const range = hasLevels(raster) ? metadata.range : undefined
  const { data: stored, notes } = hasLevels(raster)
    ? { data: raster.data, notes: [] }
    : withoutVoids(raster, name, !!metadata.bounds)
  const depth = 8 * stored.BYTES_PER_ELEMENT
  const isElevation =
    channels === 3 &&
    depth === 8 &&
    Object.values(ELEVATION_RANGES).some((known) => `${known}` === `${range}`)
  const isHeights = isElevation || channels === 1
  const isPlainColor = !isHeights && `${range}` === '0,1'
  const values = range && !isPlainColor ? valuesOf(stored, range, isElevation ? 24 : depth) : stored
  // A tile's metadata has no size or `inclusive`. But its side is a multiple of four, plus one if
  // it is inclusive.
  const inclusive = range && metadata.width === undefined ? width % 4 === 1 : metadata.inclusive
  const place = raster.place ?? metadata.place
  const pixels = {
    width,
    height,
    data: isHeights ? values : stored,
    ...(inclusive && { inclusive }),
    ...(place && { place }),
  }

  if (!isHeights && stored === raster.data && isColored(pixels, channels))
    notes.push(colorNote(pixels, name))
  else if (bits <= 8 && !isElevation)
    notes.push(
      `${name} has only ${2 ** bits} levels, so its slopes show steps. Use a file of 16 bits or floats, or blur it with convolve.`,
    )
  notes.push(...(raster.notes ?? []).map((note) => `${name} ${note}`))
  provenances.set(pixels.data, {
    path: name,
    values,
    notes,
    get colors() {
      return (stored === raster.data && raster.colors?.()) || stored
    },
  })
  return pixels
}

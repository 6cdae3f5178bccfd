/** Fits a world to a game engine: one terrain of a size that its importer accepts, or several tiles. */

import { checkChoice, checkNumber } from '../../base/checks.ts'
import { InputError, show } from '../../base/errors.ts'
import { endingOf } from '../../base/file-names.ts'
import type { Bounds, Node } from '../../graph/field.ts'
import { groundOf } from '../../graph/ground.ts'
import { gridOver, pointOf } from '../../jobs/job.ts'
import type { FilePlanOptions } from '../files/options.ts'
import { ownSize } from '../plan/own-samples.ts'
import { IMPORTER_NAMES, IMPORTERS, type Importer, type ImporterName } from './table.ts'

export interface ImporterOptions {
  /** Writes the maps as this game engine imports them. */
  readonly for?: ImporterName
  /** Cuts the world into terrains of this size. Default: the engine's largest. */
  readonly tileSize?: number
}

export interface Terrain {
  readonly importer: ImporterName
  /** The path of the heightmap, with its extension. */
  readonly path: string
  /** The bounds, with north in row 0 whatever the importer's row order. */
  readonly bounds: Bounds
  /** The samples of one tile, and how many tiles there are, each way. */
  readonly tile: readonly number[]
  readonly counts: readonly number[]
  /** The world's size in metres, along x and y. */
  readonly extent: readonly number[]
  /** The metres in a unit. */
  readonly scale: number
  /** True if neither `scale` nor a georeference says how long a unit is. */
  readonly isUnscaled: boolean
  readonly notes: readonly string[]
}

/** Returns the width and height of all the tiles together, in samples. */
export const worldOf = ({
  tile,
  counts,
  importer,
}: Pick<Terrain, 'tile' | 'counts' | 'importer'>): number[] => {
  const { overlap } = IMPORTERS[importer]
  return tile.map((side, axis) => counts[axis] * (side - overlap) + overlap)
}

function checkedPath(name: ImporterName, options: FilePlanOptions): string {
  const { output } = options
  if (typeof output !== 'string')
    throw new InputError('--for writes files. Give a path as the output.')
  const { endings } = IMPORTERS[name]
  const ending = endingOf(output).toLowerCase()
  if (ending && !endings.includes(ending))
    throw new InputError(
      `${name} does not import ${show(output)}. End the name in ${endings.join(' or ')}.`,
    )
  const clash = (['surface', 'layers', 'normals', 'format', 'depth'] as const).find(
    (key) => options[key] !== undefined,
  )
  if (clash)
    throw new InputError(`--for bakes a flat heightmap in its own format, so leave out --${clash}.`)
  return ending ? output : output + endings[0]
}

const nearest = (asked: number, sizes: readonly number[] = [asked]): number =>
  sizes.reduce((best, size) => (Math.abs(size - asked) <= Math.abs(best - asked) ? size : best))

const MOST_TILES = 1024

/**
 * The share of a heightmap file's resolution that must be kept. A slight loss is better than the next
 * size up.
 */
const MIN_RESOLUTION_KEPT = 0.98

/** Returns the bounds from the first sample to the last. A file's own bounds may reach a step further. */
function sampledBounds({ samples, bounds }: Node): Bounds | undefined {
  if (
    !samples ||
    !bounds ||
    `${bounds}` !== `${samples.bounds}` ||
    samples.inclusive ||
    Math.min(samples.width, samples.height) < 2
  )
    return bounds
  const { width, height } = samples
  const [x1, y1] = pointOf(gridOver(bounds, width, height), width - 1, height - 1)
  return [bounds[0], bounds[1], x1, y1]
}

/**
 * Reorders georeferenced bounds so that north is the first row and west the first column. A game engine
 * would mirror any other order.
 */
function northUp(
  [x0, y0, x1, y1]: Bounds,
  [, , eastPerX = 0, , , northPerY = 0]: readonly number[] = [],
): Bounds {
  const [west, east] = (x1 - x0) * eastPerX < 0 ? [x1, x0] : [x0, x1]
  const [north, south] = (y1 - y0) * northPerY > 0 ? [y1, y0] : [y0, y1]
  return [west, north, east, south]
}

/** Returns the size that keeps a heightmap file's resolution, with square samples if the importer needs them. */
function sizeOfFile(
  importer: Importer,
  field: Node,
  bounds: Bounds,
  extent: number[],
  width?: number,
): number[] {
  const { sizes = [Infinity], hasSquareSamples } = importer
  const fileSize = ownSize(field, bounds, true, width)
  if (!hasSquareSamples) return fileSize
  const spacings = fileSize.map((count, axis) => extent[axis] / Math.max(count - 1, 1))
  const coarsest = Math.max(...extent) / ((sizes.at(-1) as number) - 1)
  const spacing = width ? spacings[0] : Math.max(Math.min(...spacings), coarsest)
  return extent.map((length) => Math.max(2, Math.round(length / spacing) + 1))
}

export function planTerrain(
  field: Node,
  options: FilePlanOptions & ImporterOptions,
  planeBounds: Bounds,
): Terrain {
  const name = checkChoice('importer', options.for, IMPORTER_NAMES)
  const importer = IMPORTERS[name]
  const { sizes, usualSize, isSquare, overlap, hasSquareSamples } = importer
  const path = checkedPath(name, options)
  const { scale, width, height, tileSize } = options
  const ground = groundOf(field)
  const bounds = northUp(options.bounds ?? sampledBounds(field) ?? planeBounds, ground?.transform)
  const extent = [0, 1].map((axis) =>
    Math.abs((bounds[axis + 2] - bounds[axis]) * (ground?.metres[axis] ?? 1) * (scale ?? 1)),
  )
  const requestedSize =
    field.samples && height === undefined
      ? sizeOfFile(importer, field, bounds, extent, width)
      : [width ?? usualSize, height ?? width ?? usualSize]

  // Choose the number of tiles, and then a tile size that the importer accepts.
  const keepsDetail = !!field.samples && width === undefined
  const largest =
    tileSize === undefined
      ? sizes?.at(-1)
      : nearest(checkNumber('The tile size', tileSize, { min: 2, whole: true }), sizes)
  const counts = requestedSize.map((side) => {
    const tiles = largest ? (side - overlap) / (largest - overlap) : 1
    return Math.max(1, keepsDetail ? Math.ceil(MIN_RESOLUTION_KEPT * tiles) : Math.round(tiles))
  })
  const fitted = (side: number): number =>
    field.samples && hasSquareSamples && side <= (largest as number)
      ? side
      : ((keepsDetail ? sizes?.find((size) => size >= MIN_RESOLUTION_KEPT * side) : undefined) ??
        nearest(side, sizes))
  const tile = requestedSize.map((side) =>
    tileSize || counts.some((count) => count > 1)
      ? (largest as number)
      : fitted(isSquare ? Math.max(...requestedSize) : side),
  )
  if (counts[0] * counts[1] > MOST_TILES)
    throw new InputError(
      `That makes ${counts.join('×')} tiles, and the limit is ${MOST_TILES}. Give a larger --tile-size, or a smaller --size.`,
    )

  const world = worldOf({ tile, counts, importer: name })
  const isAsAsked =
    width === undefined ||
    (world[0] === width && (world[1] === requestedSize[1] || (!!field.samples && !height)))
  const notes = [
    !isAsAsked &&
      `${name} does not take ${requestedSize.join('×')}. The nearest is ${world.join('×')}.`,
    !!tileSize &&
      tileSize !== largest &&
      `${name} does not take tiles of ${tileSize}. The nearest is ${largest}.`,
    !ground &&
      `${field.samples?.range}` === '0,1' &&
      'The heights go from 0 to 1 at most. Give --input-range, the heights of black and white, in the units of the bounds.',
  ].filter((note) => note !== false)
  return {
    importer: name,
    path,
    bounds,
    tile,
    counts,
    extent,
    scale: scale ?? 1,
    isUnscaled: !ground && scale === undefined,
    notes,
  }
}

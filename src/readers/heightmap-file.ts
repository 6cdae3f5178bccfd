/** Turns a decoded heightmap file into a field, so that the file can stand in for a whole graph. */

import type { Place } from '../geo/place.ts'
import type { Bounds, Field, Node, OwnSamples } from '../graph/field.ts'
import type { Pixels } from '../graph/pixels.ts'
import type { Range } from '../graph/view.ts'
import { decodedHeights, type ElevationEncoding } from '../nodes/images/elevations.ts'
import { heightmap } from '../nodes/images/images.ts'
import { hasLevels, pixelsOf } from './heights.ts'
import { metadataOf } from './metadata.ts'
import { type Raster, Unreadable } from './raster.ts'

/** A loaded heightmap. Use it as a field, or pass it as the `pixels` of a node. */
export interface HeightmapFile extends Field, Pixels {
  readonly bounds: Bounds
}

/**
 * Returns bounds for a file that records none: its map coordinates if it is georeferenced and not
 * rotated, and otherwise one unit per pixel.
 */
function foreignBounds([across, down]: number[], place: Place | undefined): Bounds {
  const [x, y, ax, ay, bx, by] = place?.transform ?? []
  return ay === 0 && bx === 0 ? [x, y, x + across * ax, y + down * by] : [0, 0, across, down]
}

/** Returns the raster with `range` in its metadata. Throws unless the file holds plain levels. */
export function withRange(raster: Raster, range: Range, encoding: ElevationEncoding): Raster {
  if (!hasLevels(raster) || encoding !== 'none')
    throw new Unreadable(
      'it holds heights, and not levels from black to white. Leave out the range.',
    )
  const { width, height } = raster
  const metadata = metadataOf(raster)
  return {
    ...raster,
    record: {
      inclusive: !metadata.bounds && Math.min(width, height) > 1,
      ...metadata,
      width,
      range,
    },
  }
}

/**
 * Builds a `heightmap` node from a raster, and attaches its pixels, its bounds and its grid of
 * samples.
 */
export function fieldOf(raster: Raster, name: string, encoding: ElevationEncoding): HeightmapFile {
  if (encoding !== 'none' && !hasLevels(raster))
    throw new Unreadable(
      `it holds heights, and not the colours of ${encoding}. Leave out the encoding.`,
    )
  const stored = pixelsOf(raster, name)
  const pixels =
    encoding === 'none'
      ? stored
      : decodedHeights((heightmap({ pixels: stored, encoding }) as Node).args as never)
  const { width, height, data } = pixels
  const metadata = metadataOf(raster)
  const inclusive =
    metadata.bounds || metadata.range ? !!pixels.inclusive : Math.min(width, height) > 1
  const spans = [width, height].map((count) => (inclusive ? count - 1 || 1 : count))
  const bounds = metadata.bounds ?? foreignBounds(spans, pixels.place)
  // Our own heights are in metres if they were baked with a scale.
  const metres = spans.map((span, axis) =>
    Math.abs(((bounds[axis + 2] - bounds[axis]) / span) * (metadata.scale ?? 0)),
  )
  const place = pixels.place ?? (metres[0] ? { metres: metres as [number, number] } : undefined)
  const isPlain = hasLevels(raster) && encoding === 'none' && data.length === raster.data.length
  const samples: OwnSamples = {
    width,
    height,
    inclusive,
    bounds,
    ...(isPlain && { range: metadata.range ?? [0, 1] }),
  }
  const node = heightmap({
    pixels: { width, height, data, inclusive, place },
    bounds,
    interpolation: 'spline',
  })
  return Object.freeze({ ...node, ...pixels, bounds, samples })
}

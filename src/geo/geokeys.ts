/** Reads a GeoTIFF's position on the map, and its pixels' size on the ground, from its tags. */
import { footOf } from './epsg.ts'
import type { GeoKeys, Place } from './place.ts'
import { angularUnit, type MapUnit, placeOn, WEB_MERCATOR } from './true-size.ts'

export interface GeoTags {
  readonly pixelScale?: ArrayLike<number>
  readonly tiepoints?: ArrayLike<number>
  readonly matrix?: ArrayLike<number>
  readonly keys?: GeoKeys
}

/** The IDs of the GeoKeys that are read, from the GeoTIFF specification. */
const KEY = {
  model: 1024,
  raster: 1025,
  angularUnit: 2054,
  projected: 3072,
  linearUnit: 3076,
  linearUnitSize: 3077,
  vertical: 4096,
  verticalUnit: 4099,
}
/** The value of the `model` key for latitude and longitude. */
const GEOGRAPHIC = 2
/** The value of the `raster` key for pixels that are points, and not areas. */
const AS_POINTS = 2
/** The TIFF tag GeoDoubleParams. A key stored there holds an index into `doubles`. */
const IN_DOUBLES = 34736
/** The EPSG code of the grad, which is 1/400 of a circle. */
const GRAD = 9105
/** The EPSG code of the metre. */
const METRE = 9001
/** The metres in each unit, keyed by EPSG code: metre, foot, US survey foot and kilometre. */
const METRES_IN_UNIT: Partial<Record<number, number>> = {
  9001: 1,
  9002: 0.3048,
  9003: 1200 / 3937,
  9036: 1000,
}

/**
 * Looks up a GeoKey. After a header of four numbers, each entry is an ID, a location, a count and a
 * value or index.
 */
function valueOfKey(keys: GeoKeys | undefined, id: number): number | undefined {
  const { directory = [], doubles = [] } = keys ?? {}
  for (let entry = 4; entry < directory.length; entry += 4)
    if (directory[entry] === id)
      return directory[entry + 1] === IN_DOUBLES
        ? doubles[directory[entry + 3]]
        : directory[entry + 3]
  return undefined
}

/**
 * Returns the transform from pixels to the map, ordered as in `Place`. Its origin is the first pixel's
 * corner, or its centre if pixels are points.
 */
function rawTransform({
  pixelScale: scale,
  tiepoints: tie,
  matrix: m,
}: GeoTags): number[] | undefined {
  if (m?.length === 16) return [m[3], m[7], m[0], m[4], m[1], m[5]]
  if (!scale || !tie || tie.length < 6) return undefined
  return [tie[3] - tie[0] * scale[0], tie[4] + tie[1] * scale[1], scale[0], 0, 0, -scale[1]]
}

/** Returns where a GeoTIFF lies, if its tags say. Each note is a sentence that lacks its subject, the file. */
export function placeOfTiff(
  tags: GeoTags,
  size: { width: number; height: number },
): { place?: Place; notes: string[] } {
  const raw = rawTransform(tags)
  if (!raw)
    return {
      notes: tags.tiepoints
        ? ['is placed by control points, which are not read. Project it, as gdalwarp does.']
        : [],
    }
  const [x, y, ax, ay, bx, by] = raw
  if (!raw.every(Number.isFinite) || ax * by === ay * bx)
    return { notes: ['gives its pixels no size on the map, so it has no place.'] }
  const key = (id: number): number | undefined => valueOfKey(tags.keys, id)
  // Move the origin to the centre of the first pixel.
  const half = key(KEY.raster) === AS_POINTS ? 0 : 0.5
  const transform = [x + half * (ax + bx), y + half * (ay + by), ax, ay, bx, by]

  // Find the metres in the map's unit, and in the unit of the heights.
  const linear =
    METRES_IN_UNIT[key(KEY.linearUnit) ?? footOf(key(KEY.projected) ?? 0) ?? 0] ??
    key(KEY.linearUnitSize) ??
    1
  const system = key(KEY.vertical)
  const vertical = METRES_IN_UNIT[key(KEY.verticalUnit) ?? (system ? (footOf(system) ?? METRE) : 0)]
  const unit: MapUnit =
    key(KEY.model) === GEOGRAPHIC
      ? angularUnit(key(KEY.angularUnit) === GRAD ? Math.PI / 200 : undefined)
      : key(KEY.projected) === 3857
        ? WEB_MERCATOR
        : () => [linear, linear]
  const { place, notes } = placeOn(unit, transform, size)
  // Express the pixel's size in the unit of the heights, so that slopes are true.
  const metres = place.metres.map((length) => length / (vertical ?? 1)) as [number, number]
  const doubts = [
    key(KEY.model) === undefined &&
      'names no coordinate system, so its units are taken for metres.',
    vertical === undefined &&
      linear !== 1 &&
      `is mapped in units of ${+linear.toPrecision(4)} m, and does not name its heights' unit. They are taken for metres.`,
    !!vertical &&
      vertical !== 1 &&
      `has its heights in units of ${+vertical.toPrecision(4)} m. Its slopes are true. For metres, give --scale ${+vertical.toPrecision(7)}.`,
  ]
  return {
    place: { metres, transform, ...(tags.keys && { keys: tags.keys }) },
    notes: [...notes, ...doubts.filter((note) => note !== false)],
  }
}

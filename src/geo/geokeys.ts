/** Where a GeoTIFF lies, from its tags. */
import { footOf } from './epsg.ts'
import type { GeoKeys, Place } from './place.ts'
import { angularUnit, type MapUnit, placeOn, WEB_MERCATOR } from './true-size.ts'

export interface GeoTags {
  readonly pixelScale?: ArrayLike<number>
  readonly tiepoints?: ArrayLike<number>
  readonly matrix?: ArrayLike<number>
  readonly keys?: GeoKeys
}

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
const [GEOGRAPHIC, AS_POINTS, IN_DOUBLES, GRAD] = [2, 2, 34736, 9105]
const METRE = 9001
const METRES_IN_UNIT: Partial<Record<number, number>> = {
  9001: 1,
  9002: 0.3048,
  9003: 1200 / 3937,
  9036: 1000,
}

function valueOfKey(keys: GeoKeys | undefined, id: number): number | undefined {
  const { directory = [], doubles = [] } = keys ?? {}
  for (let at = 4; at < directory.length; at += 4)
    if (directory[at] === id)
      return directory[at + 1] === IN_DOUBLES ? doubles[directory[at + 3]] : directory[at + 3]
  return undefined
}

/** From a pixel's corner, or its middle if it is a point, to the map. */
function rawTransform({
  pixelScale: scale,
  tiepoints: tie,
  matrix: m,
}: GeoTags): number[] | undefined {
  if (m?.length === 16) return [m[3], m[7], m[0], m[4], m[1], m[5]]
  if (!scale || !tie || tie.length < 6) return undefined
  return [tie[3] - tie[0] * scale[0], tie[4] + tie[1] * scale[1], scale[0], 0, 0, -scale[1]]
}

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
  const half = key(KEY.raster) === AS_POINTS ? 0 : 0.5
  const transform = [x + half * (ax + bx), y + half * (ay + by), ax, ay, bx, by]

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

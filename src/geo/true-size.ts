/** Converts steps on a map, in degrees or projected units, to metres on the ground. */
import type { Place } from './place.ts'

/** The equatorial radius of WGS 84, in metres. Other ellipsoids differ by under a part in a thousand. */
const RADIUS = 6378137
/** The square of the first eccentricity of WGS 84. */
const ECCENTRICITY_SQUARED = 0.00669437999014
const DEGREE = Math.PI / 180

/** A file gets a note if its samples' width changes by more than this fraction from its middle to an edge. */
const MAX_WIDTH_CHANGE = 0.02

/** Returns the metres in a radian of longitude and in one of latitude, at a latitude in radians. */
function radiiAt(latitude: number): [number, number] {
  const flattened = 1 - ECCENTRICITY_SQUARED * Math.sin(latitude) ** 2
  return [
    (RADIUS * Math.cos(latitude)) / Math.sqrt(flattened),
    (RADIUS * (1 - ECCENTRICITY_SQUARED)) / flattened ** 1.5,
  ]
}

/** Returns the metres in a map's unit, east and north, at some y of the map. */
export type MapUnit = (y: number) => readonly [number, number]

/** The unit of a geographic system. Latitude is capped short of the poles, where the width would be 0. */
export const angularUnit =
  (radians = DEGREE): MapUnit =>
  (y) =>
    radiiAt(Math.min(Math.abs(y * radians), 89.9 * DEGREE)).map((radius) => radius * radians) as [
      number,
      number,
    ]

export const WEB_MERCATOR: MapUnit = (y) => {
  const latitude = Math.atan(Math.sinh(y / RADIUS))
  const [east, north] = radiiAt(latitude)
  return [east / RADIUS, (north * Math.cos(latitude)) / RADIUS]
}

/**
 * Returns a file's place. The sample size at its middle is used throughout, with a note if that is far
 * out at the edges.
 */
export function placeOn(
  unit: MapUnit,
  transform: readonly number[],
  { width, height }: { width: number; height: number },
): { place: Place; notes: string[] } {
  const [, y0, ax, ay, bx, by] = transform
  const last = y0 + (width - 1) * ay + (height - 1) * by
  const [east, north] = unit((y0 + last) / 2)
  const metres = [Math.hypot(ax * east, ay * north), Math.hypot(bx * east, by * north)] as const
  const change = Math.max(...[y0, last].map((y) => Math.abs(unit(y)[0] / east - 1)))
  const note = `spans so many latitudes that its samples' width is out by up to ${Math.round(100 * change)}%, since that at its middle serves for all. For true slopes, project it, as gdalwarp does.`
  return { place: { metres, transform }, notes: change > MAX_WIDTH_CHANGE ? [note] : [] }
}

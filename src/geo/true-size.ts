/** The true size of a step on a map. */
import type { Place } from './place.ts'

/** WGS 84. Other ellipsoids differ from it by under a part in a thousand. */
const [RADIUS, ECCENTRICITY_SQUARED] = [6378137, 0.00669437999014]
const DEGREE = Math.PI / 180

/** A size that changes by more than this from the middle to an edge gets a note. */
const MOST_CHANGE = 0.02

/** The metres in a radian, east and north. */
function radiiAt(latitude: number): [number, number] {
  const flattened = 1 - ECCENTRICITY_SQUARED * Math.sin(latitude) ** 2
  return [
    (RADIUS * Math.cos(latitude)) / Math.sqrt(flattened),
    (RADIUS * (1 - ECCENTRICITY_SQUARED)) / flattened ** 1.5,
  ]
}

/** Gives the metres in a map's unit, east and north, at some y of the map. */
export type MapUnit = (y: number) => readonly [number, number]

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

/** One size serves a whole file: that at its middle. */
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
  return { place: { metres, transform }, notes: change > MOST_CHANGE ? [note] : [] }
}

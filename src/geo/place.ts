/** How samples, or a graph's units, lie on the ground. */

/** The three tags in which a GeoTIFF defines its coordinate system, unparsed. */
export interface GeoKeys {
  readonly directory: readonly number[]
  readonly doubles?: readonly number[]
  readonly ascii?: string
}

/**
 * Where a grid or a graph lies on the ground, as an origin and two steps. A grid's steps are one
 * column and one row. A graph's are one unit along x and one along y.
 */
export interface Place {
  /** The length of each step, in the unit of the heights. */
  readonly metres: readonly [number, number]
  /** The position on a map: x and y of the origin, then of the first step, then of the second. */
  readonly transform?: readonly number[]
  /** The map's coordinate system is given either by this EPSG code or by `keys`. */
  readonly epsg?: number
  readonly keys?: GeoKeys
}

/** The place of a graph's units. `resolution` is the metres between the samples of the heightmap that gave it. */
export interface Ground extends Place {
  readonly resolution: number
}

const areNumbers = (value: unknown, length?: number): value is number[] =>
  Array.isArray(value) && value.every(Number.isFinite) && value.length === (length ?? value.length)

export function isPlace(value: unknown): value is Place {
  if (typeof value !== 'object' || !value) return false
  const { metres, transform, epsg, keys } = value as Place
  return (
    areNumbers(metres, 2) &&
    metres.every((length) => length > 0) &&
    (transform === undefined || areNumbers(transform, 6)) &&
    (epsg === undefined || Number.isInteger(epsg)) &&
    (keys === undefined ||
      (areNumbers(keys?.directory) &&
        areNumbers(keys.doubles ?? []) &&
        typeof (keys.ascii ?? '') === 'string'))
  )
}

/** Returns the place of a grid whose origin and steps are given in the units of `place`. */
export function placeOfGrid(
  place: Place,
  { x0, y0, stepX, stepY }: { x0: number; y0: number; stepX: number; stepY: number },
): Place {
  const metres = [place.metres[0] * Math.abs(stepX), place.metres[1] * Math.abs(stepY)] as const
  if (!place.transform) return { metres }
  const [east, north, ax, ay, bx, by] = place.transform
  const origin = [east + x0 * ax + y0 * bx, north + x0 * ay + y0 * by]
  const steps = [stepX * ax, stepX * ay, stepY * bx, stepY * by]
  // Adding 0 turns -0 into 0.
  return { ...place, metres, transform: [...origin, ...steps].map((part) => part + 0) }
}

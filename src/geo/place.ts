/** How samples, or a graph's units, lie on the ground. */

/** The three tags in which a GeoTIFF defines its coordinate system, as they are. */
export interface GeoKeys {
  readonly directory: readonly number[]
  readonly doubles?: readonly number[]
  readonly ascii?: string
}

/** Of a grid: its steps are from one column, and one row, to the next. Of a graph: they are a unit along x, and along y. */
export interface Place {
  /** The length of each step, in the unit of the heights. */
  readonly metres: readonly [number, number]
  /** On a map: x and y of the origin, then of the first step, then of the second. */
  readonly transform?: readonly number[]
  /** The map's coordinate system is one of these. */
  readonly epsg?: number
  readonly keys?: GeoKeys
}

/** The place of a graph's units, and the metres between the samples that it came with. */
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

/** The place of a grid that begins at (x0, y0) of another, and takes these steps in it. */
export function placeOfGrid(
  place: Place,
  { x0, y0, stepX, stepY }: { x0: number; y0: number; stepX: number; stepY: number },
): Place {
  const metres = [place.metres[0] * Math.abs(stepX), place.metres[1] * Math.abs(stepY)] as const
  if (!place.transform) return { metres }
  const [east, north, ax, ay, bx, by] = place.transform
  const origin = [east + x0 * ax + y0 * bx, north + x0 * ay + y0 * by]
  const steps = [stepX * ax, stepX * ay, stepY * bx, stepY * by]
  return { ...place, metres, transform: [...origin, ...steps].map((part) => part + 0) }
}

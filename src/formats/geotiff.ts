/** Builds the GeoTIFF tags, which place a TIFF on a map. */
import { epsgKind, epsgParts } from '../geo/epsg.ts'
import { ascii } from './writer.ts'

/** Where the samples lie, in the units of a coordinate system. */
export interface Georeference {
  /** The EPSG code of the coordinate system, such as 4326. */
  readonly epsg?: number
  /** In place of a code: the tags that defined the system in another GeoTIFF. */
  readonly keys?: {
    readonly directory: readonly number[]
    readonly doubles?: readonly number[]
    readonly ascii?: string
  }
  /** `x0` and `y0` are the map coordinates of the first sample. */
  readonly x0: number
  readonly y0: number
  /** `stepX` is the change in x per column, and `stepY` the change in y per row. */
  readonly stepX: number
  readonly stepY: number
  /** A rotated map's change in y per column, and its change in x per row. */
  readonly shear?: readonly [number, number]
}

type Entry = [tag: number, values: Uint8Array | Uint16Array | Float64Array]

/** The key GTRasterType, set to PixelIsPoint. */
const AS_POINTS = [1025, 0, 1, 2]

/** Builds the GeoKeyDirectory that names a coordinate system by its EPSG code. */
function geoKeys(epsg: number): Uint16Array {
  const [horizontal, heights = 0] = epsgParts(epsg)
  // GeoTIFF 1.0 gave these codes to ellipsoids, so readers would take EPSG:5012 for Clarke's.
  const vertical = heights > 5000 && heights <= 5033 ? 0 : heights
  const kind = epsgKind(epsg)
  // A code that is newer than the table can only be judged by the block that it lies in.
  const isGeographic = kind ? kind === 'geographic' : epsg >= 4000 && epsg < 5000
  // The keys are: the model type, PixelIsPoint, the horizontal system and the vertical system.
  const keys = [
    [1024, isGeographic ? 2 : 1],
    [1025, 2],
    [isGeographic ? 2048 : 3072, horizontal],
    ...(vertical ? [[4096, vertical]] : []),
  ]
  // GDAL drops the vertical system of a GeoTIFF 1.0, so a file with one is a 1.1.
  const version = [1, 1, vertical ? 1 : 0]
  return Uint16Array.of(
    ...version,
    keys.length,
    ...keys.flatMap(([key, value]) => [key, 0, 1, value]),
  )
}

/**
 * Copies the tags that define another GeoTIFF's coordinate system, but marks the samples as points.
 */
function copiedKeys({
  directory = [1, 1, 0, 0],
  doubles,
  ascii: text,
}: Partial<NonNullable<Georeference['keys']>> = {}): Entry[] {
  const original = Array.from(
    { length: Math.max(0, Math.floor(directory.length / 4) - 1) },
    (_, key) => directory.slice(4 * key + 4, 4 * key + 8),
  )
  const keys = [...original.filter(([id]) => id && id !== AS_POINTS[0]), AS_POINTS].sort(
    (a, b) => a[0] - b[0],
  )
  const entries: Entry[] = [
    [34735, Uint16Array.of(...directory.slice(0, 3), keys.length, ...keys.flat())],
  ]
  if (doubles?.length) entries.push([34736, Float64Array.from(doubles)])
  if (text) entries.push([34737, ascii(`${text.replace(/\0+$/, '')}\0`)])
  return entries
}

/** Returns all the GeoTIFF tags: the samples' placement, and their coordinate system. */
export function geoEntries({
  epsg,
  keys,
  x0,
  y0,
  stepX,
  stepY,
  shear: [ay, bx] = [0, 0],
}: Georeference): Entry[] {
  // A north-up map takes ModelPixelScale and ModelTiepoint. Any other needs ModelTransformation.
  const placement: Entry[] =
    stepX > 0 && stepY < 0 && !ay && !bx
      ? [
          [33550, Float64Array.of(stepX, -stepY, 0)],
          [33922, Float64Array.of(0, 0, 0, x0, y0, 0)],
        ]
      : [[34264, Float64Array.of(stepX, bx, 0, x0, ay, stepY, 0, y0, 0, 0, 0, 0, 0, 0, 0, 1)]]
  return [
    ...placement,
    ...(epsg === undefined ? copiedKeys(keys) : [[34735, geoKeys(Number(epsg))] as Entry]),
  ]
}

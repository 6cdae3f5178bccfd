/** The part of a tile set's manifest that map viewers read: TileJSON 3. */

import { InputError, show } from '../../base/errors.ts'
import type { Bounds } from '../../graph/field.ts'
import type { Area, Pyramid } from './pyramid.ts'

export interface TileJSON {
  readonly tilejson: string
  readonly tiles: readonly string[]
  readonly minzoom: number
  readonly maxzoom: number
  /** West, south, east and north, in degrees. Without them, the whole world. */
  readonly bounds?: readonly number[]
  readonly tileSize: number
  readonly encoding?: string
  /** Our own key: the levels and the region of each run into the folder, so that a missing tile can be told. */
  readonly runs?: readonly Area[]
}

export interface TileLayout {
  readonly pyramid: Pyramid
  readonly tileSize: number
  readonly encoding: string
  readonly baseUrl?: string
}

export function checkBaseUrl(baseUrl: unknown): void {
  if (
    baseUrl === undefined ||
    (typeof baseUrl === 'string' && /^[a-z][\w+.-]*:\/\//i.test(baseUrl) && URL.canParse(baseUrl))
  )
    return
  throw new InputError(
    `The base URL must be the folder's whole address, such as https://example.com/world, not ${show(baseUrl)}.`,
  )
}

function templateOf({ pyramid, baseUrl }: TileLayout): string {
  const path = `${pyramid.faces > 1 ? '{face}/' : ''}{z}/{x}/{y}.png`
  if (baseUrl === undefined) return path
  const url = new URL(baseUrl)
  const [folder] = url.href.split(/[?#]/)
  return `${folder.replace(/\/?$/, '/')}${path}${url.search}`
}

/** Bounds are rounded inwards to 1 / this many degrees, so that a viewer asks for no tile just outside them. */
const STEPS_PER_DEGREE = 1e8

const latitude = (share: number): number =>
  (Math.atan(Math.sinh(Math.PI * (1 - 2 * share))) * 180) / Math.PI

export const WHOLE_MAP = [-180, latitude(1), 180, latitude(0)]

/** Converts longitudes and latitudes to points of the surface `mercator`. */
export const inMercator = (degrees: readonly number[]): Bounds =>
  degrees.map((edge, side) =>
    side % 2 ? (Math.asinh(Math.tan((edge * Math.PI) / 180)) * 180) / Math.PI : edge,
  ) as never

/**
 * Returns the areas that a set should have tiles for. A set of format 1 lists no runs, so its zooms and
 * bounds are used.
 */
export const areasOf = ({ runs, minzoom, maxzoom, bounds }: TileJSON): readonly Area[] =>
  runs ?? [
    {
      zoom: [minzoom, maxzoom],
      bounds: [-180, 180, 180, -180],
      region: bounds && inMercator(bounds),
    },
  ]

/** Returns the region in degrees, as a viewer sees it: the set's bounds stand for the Web Mercator square. */
function regionInDegrees({ bounds, region }: Pyramid): number[] | undefined {
  if (!region) return undefined
  const [[left, right], [top, bottom]] = [0, 1].map((axis) =>
    [region[axis], region[axis + 2]]
      .map((edge) => (edge - bounds[axis]) / (bounds[axis + 2] - bounds[axis]))
      .sort((a, b) => a - b)
      .map((share) => Math.min(Math.max(share, 0), 1)),
  )
  const longitude = (share: number): number => 360 * share - 180
  return [longitude(left), latitude(bottom), longitude(right), latitude(top)].map(
    (edge, side) => (side < 2 ? Math.ceil : Math.floor)(edge * STEPS_PER_DEGREE) / STEPS_PER_DEGREE,
  )
}

/** Returns the TileJSON that describes this run's tiles together with those of `earlier` runs. */
export function tileJSON(layout: TileLayout, earlier?: TileJSON): TileJSON {
  const { pyramid, tileSize, encoding, baseUrl } = layout
  const [firstZoom, lastZoom] = pyramid.zoom
  const runBounds = regionInDegrees(pyramid)
  const before = earlier ? earlier.bounds : runBounds
  const run = { zoom: pyramid.zoom, bounds: pyramid.bounds, region: pyramid.region }
  const runs = new Map([...(earlier?.runs ?? []), run].map((area) => [JSON.stringify(area), area]))
  return {
    tilejson: '3.0.0',
    tiles: earlier && baseUrl === undefined ? earlier.tiles : [templateOf(layout)],
    minzoom: Math.min(firstZoom, earlier?.minzoom ?? firstZoom),
    maxzoom: Math.max(lastZoom, earlier?.maxzoom ?? lastZoom),
    bounds:
      before &&
      runBounds?.map((edge, side) => (side < 2 ? Math.min : Math.max)(edge, before[side])),
    tileSize,
    encoding: { 'terrain-rgb': 'mapbox', terrarium: 'terrarium' }[encoding],
    runs: earlier && !earlier.runs ? undefined : [...runs.values()],
  }
}

/** TileJSON has one area for all its levels, so the `whole` of some runs may promise more than its `parts` hold. */
export function gapNotes(parts: readonly TileJSON[], whole: TileJSON): string[] {
  const extentOf = ({ bounds, minzoom, maxzoom }: TileJSON): string =>
    `${bounds} ${minzoom} ${maxzoom}`
  const haveOneArea = parts.every(({ bounds }) => `${bounds}` === `${whole.bounds}`)
  if (haveOneArea || parts.map(extentOf).includes(extentOf(whole))) return []
  return [
    `tiles.json has one area for all of zoom ${whole.minzoom}-${whole.maxzoom}, and the runs into this folder baked different ones, so a viewer may ask for tiles that are missing.`,
  ]
}

/** Turns the options of a tile set into all that is needed to bake or verify it. */

import { checkChoice, checkNumber } from '../../base/checks.ts'
import { InputError, show } from '../../base/errors.ts'
import type { WriterOptions } from '../../formats/create.ts'
import type { Format } from '../../formats/encoders.ts'
import { checkBounds } from '../../graph/bounds.ts'
import { checkField } from '../../graph/check-arguments.ts'
import type { Bounds, Field, FieldKind, Node } from '../../graph/field.ts'
import { programInputs } from '../../graph/lower.ts'
import type { Range } from '../../graph/view.ts'
import { planEncoding } from '../files/encoding.ts'
import type { BakeOptions } from '../plan/options.ts'
import type { Pyramid, TileRun } from './pyramid.ts'
import {
  MAX_ZOOM,
  planTiles,
  TILE_GRID_OPTIONS,
  type TileGridOptions,
  type TilePlan,
} from './tile-grid.ts'
import { checkBaseUrl, inMercator, type TileLayout } from './tilejson.ts'

export const ENCODINGS = ['grey', 'terrain-rgb', 'terrarium'] as const
export const ZOOM = { min: 0, max: MAX_ZOOM, whole: true }

export interface PyramidOptions extends TileGridOptions, Pick<BakeOptions, 'onProgress'> {
  /** The folder, or a file whose name ends in `.pmtiles`. */
  readonly output: string
  /** One zoom level, or the first and the last. */
  readonly zoom: number | readonly [number, number]
  /** Default `grey`, of 16 bits, or RGBA for a colour. The other two hold metres. */
  readonly encoding?: (typeof ENCODINGS)[number]
  /** The values that black and white stand for in `grey`. Default: the field's guaranteed range. */
  readonly range?: Range
  /** Only the tiles that overlap this rectangle. On `mercator`, it is longitudes and latitudes. */
  readonly region?: Bounds
  /** Bakes only one share of the tiles: its index, from 0, and the number of shares. */
  readonly shard?: readonly [index: number, count: number]
  /** The address that the folder will be served at. Map viewers need it to read `tiles.json`. */
  readonly baseUrl?: string
}

export const PYRAMID_OPTIONS = [
  ...TILE_GRID_OPTIONS,
  ...['output', 'zoom', 'encoding', 'range', 'region', 'shard', 'baseUrl', 'onProgress'],
]

/** All that decides a tile's samples and bytes, apart from the engine. */
export interface Recipe {
  readonly field: Node
  /** The value of every param. */
  readonly params: Readonly<Record<string, number>>
  readonly settings: Readonly<Record<string, unknown>>
}

export interface TileSet extends TilePlan, TileLayout {
  readonly folder: string
  readonly format: Format
  readonly writing: WriterOptions & { readonly range: Range }
  readonly recipe: Recipe
  /** Returns the paths of a run's tiles, relative to the folder. */
  pathsOf(run: TileRun): string[]
}

function regionOnMap(degrees: Bounds): Bounds {
  const [west, south, east, north] = checkBounds(degrees)
  if (
    west < east &&
    Math.max(-west, east) <= 180 &&
    Math.max(Math.abs(south), Math.abs(north)) <= 90
  )
    return inMercator(degrees)
  throw new InputError(
    `On mercator, a region is west,south,east,north in degrees, not ${show(degrees)}. Across the date line, bake its two halves into one folder.`,
  )
}

export function planSet(field: Field<FieldKind>, options: PyramidOptions): TileSet {
  const {
    output,
    region,
    baseUrl,
    shard = [0, 1],
    surface = 'plane',
    radius = 1,
    scale = 1,
    inclusive = false,
    fade = true,
    time = 0,
  } = options
  if (typeof output !== 'string' || !output)
    throw new InputError(`output must be the path of a folder, not ${show(output)}.`)
  checkBaseUrl(baseUrl)
  const plan = planTiles(checkField('bake', field), options)
  const [top] = plan.tops
  const [firstZoom, lastZoom = firstZoom] = [options.zoom]
    .flat()
    .map((zoom) => checkNumber('zoom', zoom, ZOOM))
  checkNumber('The last zoom', lastZoom, { ...ZOOM, min: firstZoom })
  checkNumber('The shard', shard[0], {
    min: 0,
    max: checkNumber('The number of shards', shard[1], { min: 1, whole: true }) - 1,
    whole: true,
  })
  const encoding = checkChoice('encoding', options.encoding ?? 'grey', ENCODINGS)
  const format: Format = encoding === 'grey' ? 'png' : encoding
  const { range, writer } = planEncoding(format, plan.tops, { range: options.range }, scale)
  if (range === 'fit' || !range)
    throw new InputError('Tiles cannot fit their range, or they would not meet. Give two numbers.')
  const { bounds } = top
  const pyramid: Pyramid = {
    faces: plan.faces.length,
    zoom: [firstZoom, lastZoom],
    bounds,
    region: region && (surface === 'mercator' ? regionOnMap(region) : checkBounds(region)),
    shard,
  }
  const params = {
    ...Object.fromEntries(
      programInputs(field as Node).list.map(({ name, value }) => [name, value]),
    ),
    ...options.params,
  }
  const tileSize = plan.stride
  return {
    ...plan,
    pyramid,
    format,
    writing: { ...writer, width: plan.side, height: plan.side, range },
    folder: output,
    tileSize,
    encoding,
    baseUrl,
    recipe: {
      field: field as Node,
      params,
      settings: {
        tileSize,
        encoding,
        bounds,
        surface,
        radius,
        scale,
        inclusive,
        fade,
        time,
        range,
      },
    },
    pathsOf: ({ face, zoom, x, y, count }: TileRun): string[] =>
      Array.from({ length: count }, (_, offset) =>
        [plan.faces[face], zoom, x + offset, `${y}.png`].filter((part) => part !== '').join('/'),
      ),
  }
}

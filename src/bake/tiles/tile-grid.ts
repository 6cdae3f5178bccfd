/** Turns the options of a tile pyramid into a plan for any of its tiles. */

import { checkNumber, isPlainObject } from '../../base/checks.ts'
import { InputError } from '../../base/errors.ts'
import { type Grid, gridOver, type Job } from '../../jobs/job.ts'
import { SURFACE_OPTIONS, type SurfaceOptions } from '../files/options.ts'
import { oblongNotes } from '../notes/grid.ts'
import { surfaceNotes } from '../notes/options.ts'
import { scaleNotes, unusedLengthsNotes } from '../notes/scale.ts'
import { type Plan, planBake } from '../plan/index.ts'
import { isScaled, type LengthOptions, withLengths } from '../plan/lengths.ts'
import { gridFrom } from '../plan/map.ts'
import { type BakeOptions, type OutputChoice, SAMPLING_OPTIONS } from '../plan/options.ts'
import { withOwnGrid } from '../plan/own-samples.ts'
import { type Bakeable, relativesOf, select, sourcesOf } from '../plan/selection.ts'
import { planSurface } from '../plan/surfaces.ts'
import type { TileRun } from './pyramid.ts'

export const MAX_ZOOM = 24

export interface TileGridOptions
  extends SurfaceOptions,
    Pick<BakeOptions, 'bounds' | 'params' | 'time' | 'signal'> {
  /** A tile's side, in samples: a multiple of four. Default 256. */
  readonly tileSize?: number
  /** Gives each tile one more row and column, which it shares, bit for bit, with its neighbours. */
  readonly inclusive?: boolean
  /** Fades out octaves finer than a zoom level's samples. Default true. */
  readonly fade?: boolean
}

export const TILE_GRID_OPTIONS = [
  ...SURFACE_OPTIONS,
  ...SAMPLING_OPTIONS,
  'bounds',
  'tileSize',
  'signal',
]

export interface TilePlan {
  /** The folder of each face. The plane has one, with no name. */
  readonly faces: readonly string[]
  /** The whole of each face, at zoom 0. */
  readonly tops: readonly Job[]
  /** The samples along a tile's side, and from one tile to the next. */
  readonly side: number
  readonly stride: number
  /** The notes on the pyramid's options, which hold for every tile. */
  readonly notes: readonly string[]
  /** Plans the tiles of a run as one map. Each sample has the anchor of its place in the whole zoom level. */
  planFor(run: TileRun): Plan
}

export function planTiles(
  fields: Bakeable,
  options: TileGridOptions & OutputChoice & LengthOptions,
): TilePlan {
  const { time, fade = true } = options
  // The caller may change their params while tiles are baked.
  const params = isPlainObject(options.params) ? { ...options.params } : options.params
  const stride = checkNumber('tileSize', options.tileSize ?? 256, {
    min: 4,
    max: 4096,
    whole: true,
  })
  if (stride % 4)
    throw new InputError(
      `tileSize must be a multiple of 4, not ${stride}. For shared edges, ask for inclusive tiles.`,
    )
  const side = stride + (options.inclusive ? 1 : 0)
  const selection = withLengths(select('bake', fields, options, withOwnGrid), options)
  const {
    name: surfaceName,
    faces,
    flatten,
    bounds: usualBounds,
  } = planSurface(options, selection.main.bounds)
  const { bounds } = gridFrom({ bounds: options.bounds }, usualBounds)
  const outputs = sourcesOf(selection).map(({ name, source }) => {
    const scale = isScaled(name, selection) ? options.scale : undefined
    return { name, source, byFace: faces.map((face) => flatten(source, face, scale)) }
  })

  function planOn(face: number, grid: Grid, whole?: Grid): Plan {
    return planBake({
      outputs: outputs.map(({ name, source, byFace }) => ({
        name,
        source,
        faces: [byFace[face]],
        grid,
        bounds,
      })),
      relatives: relativesOf(selection),
      whole,
      params,
      time,
      fade,
    })
  }

  function planFor({ face, zoom, x, y, count }: TileRun): Plan {
    const whole = gridOver(bounds, stride * 2 ** zoom, stride * 2 ** zoom)
    const grid = {
      ...whole,
      width: (count - 1) * stride + side,
      height: side,
      inclusive: side > stride,
      first: [x * stride, y * stride],
    }
    return planOn(face, grid, whole)
  }

  const tops = faces.map((_, face) => planOn(face, gridOver(bounds, stride, stride)).lead.faces[0])
  const unscaled = outputs.filter(({ name }) => !isScaled(name, selection))
  const notes = [
    ...unusedLengthsNotes(options, !!selection.named),
    ...scaleNotes(unscaled, selection, options),
    ...surfaceNotes(options, bounds),
    ...(surfaceName === 'plane' ? oblongNotes(bounds, tops[0].grid) : []),
  ]
  return { faces, tops, side, stride, notes, planFor }
}

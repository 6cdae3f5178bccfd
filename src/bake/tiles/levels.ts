/** From the options of a tile set to the jobs that bake its tiles. */

import { InputError } from '../../compiler/errors.ts'
import type { Field, FieldKind } from '../../graph/field.ts'
import { interned } from '../../graph/intern.ts'
import { checkField, checkNumber } from '../../graph/validate.ts'
import { type BakeOptions, gridOver, type Job, planJob, settingsOn } from '../job.ts'
import type { SurfaceOptions } from '../options.ts'
import { withOwnGrid } from '../own-samples.ts'
import { planSurface } from '../surfaces.ts'
import type { TileRun } from './pyramid.ts'

export const MAX_ZOOM = 24

export interface GridOptions
  extends SurfaceOptions,
    Pick<BakeOptions, 'bounds' | 'params' | 'time' | 'signal'> {
  /** A tile's side, in samples: a multiple of four. Default 256. */
  readonly tileSize?: number
  /** Gives each tile one more row and column, which it shares, bit for bit, with its neighbours. */
  readonly inclusive?: boolean
  /** Fades out octaves finer than a zoom level's samples. Default true. */
  readonly fade?: boolean
}

export const GRID_OPTIONS = [
  'surface',
  'radius',
  'scale',
  'bounds',
  'params',
  'time',
  'signal',
  'tileSize',
  'inclusive',
  'fade',
]

export interface TilePlan {
  /** The folder of each face. The plane has one, with no name. */
  readonly faces: readonly string[]
  /** The whole of each face, at zoom 0. */
  readonly tops: readonly Job[]
  /** The samples along a tile's side, and from one tile to the next. */
  readonly side: number
  readonly stride: number
  /** The tiles of a run, as one map. Each sample has the anchor of its place in the whole level. */
  jobFor(run: TileRun): Job
}

export function planTiles(field: Field<FieldKind>, options: GridOptions): TilePlan {
  const { params, time, fade = true } = options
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
  const source = checkField('bake', field)
  const { faces, bounds, flatten } = planSurface(options, withOwnGrid(source).bounds)
  const tops = faces.map((face) =>
    planJob(interned(flatten(source, face)), {
      width: stride,
      bounds: options.bounds ?? bounds,
      params,
      time,
      fade,
    }),
  )
  const levels = new Map<string, Job>()

  function levelOf(face: number, zoom: number): Job {
    const top = tops[face]
    const grid = gridOver(
      top.bounds,
      stride * 2 ** zoom,
      stride * 2 ** zoom,
      false,
      top.grid.channels,
    )
    const settings = settingsOn(grid, { params, time, fade })
    const level = { ...top, grid, settings }
    return { ...level, whole: grid }
  }

  function jobFor({ face, zoom, x, y, count }: TileRun): Job {
    const level = levels.get(`${face} ${zoom}`) ?? levelOf(face, zoom)
    levels.set(`${face} ${zoom}`, level)
    return {
      ...level,
      grid: {
        ...level.grid,
        width: (count - 1) * stride + side,
        height: side,
        inclusive: side > stride,
        first: [x * stride, y * stride],
      },
    }
  }
  return { faces, tops, side, stride, jobFor }
}

/**
 * Guards a set of format 1. Some wrong results have been mended since those were made, and the
 * manifest cannot say whether any is in its tiles. So some of them are baked again and compared.
 */

import { existsSync, readdirSync } from 'node:fs'
import { join } from 'node:path'
import { arraySinks, bakeArrays } from '../../bake/run/arrays.ts'
import type { TileRun } from '../../bake/tiles/pyramid.ts'
import type { TileSet } from '../../bake/tiles/tile-set.ts'
import { InputError } from '../../base/errors.ts'
import { withEngine } from '../../engines/choose.ts'
import { ELEVATION_RANGES } from '../../formats/encoders.ts'
import { range } from '../../nodes/range.ts'
import { valuesOf } from '../../readers/heights.ts'
import { NODE } from '../index.ts'
import { CHANGED_BY_A_MEND } from './manifest.ts'
import { readTile } from './read-tile.ts'

/** The number of columns checked in each zoom level, and of tiles in each column. */
const SPREAD = 6

/** The error allowed, as a share of the field's range: twice what parity allows an engine. */
const ALLOWANCE = 2 ** -15

/** The share of a tile's samples that may differ, since two engines may disagree at a discontinuity. */
const MOST_DIFFERING = 0.005

function numbersIn(folder: string): number[] {
  const names = existsSync(folder) ? readdirSync(folder) : []
  return names
    .flatMap((name) => /^\d+(?=(\.png)?$)/.exec(name)?.map(Number)[0] ?? [])
    .sort((a, b) => a - b)
}

const spreadOver = (list: number[]): number[] =>
  list.length <= SPREAD
    ? list
    : Array.from(
        { length: SPREAD },
        (_, index) => list[Math.floor(((index + 0.5) * list.length) / SPREAD)],
      )

const someTilesOf = ({ folder, faces }: TileSet): TileRun[] =>
  faces.flatMap((name, face) =>
    numbersIn(join(folder, name)).flatMap((zoom) =>
      spreadOver(numbersIn(join(folder, name, `${zoom}`))).flatMap((x) =>
        spreadOver(numbersIn(join(folder, name, `${zoom}/${x}`))).map((y) => ({
          face,
          zoom,
          x,
          y,
          count: 1,
        })),
      ),
    ),
  )

/** Whether a tile holds other values than `samples`. A damaged one is for `verifyTiles` to report. */
function differs(set: TileSet, tile: TileRun, samples: Float32Array, span: number): boolean {
  const [low, high] = set.writing.range
  const png = readTile(join(set.folder, set.pathsOf(tile)[0]))
  if (!png) return false
  const depth = set.format in ELEVATION_RANGES ? 24 : (png.bits as number)
  const stored = valuesOf(png.data, [low, high], depth)
  if (stored.length !== samples.length) return false
  const limit = (high - low) / (2 ** depth - 1) + ALLOWANCE * span
  const differing = samples.filter(
    (value, index) =>
      Math.abs(Math.min(Math.max(value, low), high) - stored[index]) >
      limit + 2 ** -22 * Math.abs(value),
  )
  return differing.length > MOST_DIFFERING * samples.length
}

export async function checkEarlierTiles(set: TileSet, signal?: AbortSignal): Promise<void> {
  const { field, settings } = set.tops[0]
  const [fieldMin, fieldMax] = range(field, { params: settings.params })
  let suspects = someTilesOf(set)
  // The reference has the last word, since a steep graph may take two engines further apart than parity.
  for (const name of ['cpu', 'reference'] as const) {
    suspects = await withEngine(NODE, { engine: name, signal }, undefined, async ({ engine }) => {
      const found: TileRun[] = []
      for (const tile of suspects) {
        const plan = set.planFor(tile)
        const [{ data, min, max }] = await bakeArrays(plan, engine, arraySinks(plan), { signal })
        if (
          differs(
            set,
            tile,
            data,
            Number.isFinite(fieldMax - fieldMin) ? fieldMax - fieldMin : Math.max(-min, max),
          )
        )
          found.push(tile)
        if (name === 'reference' && found.length > 0) break
      }
      return found
    })
  }
  if (suspects.length === 0) return
  const cause =
    field.kind === 'color' && set.recipe.settings.scale !== 1
      ? 'multiplied its colours by the scale'
      : 'had its faded octaves wrong'
  throw new InputError(
    `${join(set.folder, set.pathsOf(suspects[0])[0])} holds other values than this graph now gives: an earlier noiseloom ${cause}. ${CHANGED_BY_A_MEND}`,
  )
}

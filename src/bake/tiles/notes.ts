/** Notes on a tile set. */

import { graphNotes } from '../../graph/notes.ts'
import { type Found, levelNotes } from '../notes/levels.ts'
import { unusedNotes } from '../notes/options.ts'
import { samplingNotes } from '../notes/samples.ts'
import type { SampleWatch } from '../run/sample-watch.ts'
import { tileCount } from './pyramid.ts'
import type { PyramidOptions, TileSet } from './tile-set.ts'

/** Returns notes on a set's settings, and on the `engines` that have made its tiles. */
export function setNotes(
  set: TileSet,
  options: PyramidOptions,
  engines: readonly string[],
): string[] {
  const { recipe, format, pyramid } = set
  const extent =
    recipe.settings.surface === 'mercator' && !options.bounds
      ? 'a web map, which ends at 85.05° N and S'
      : `the bounds ${pyramid.bounds}`
  return [
    ...graphNotes(recipe.field, { params: options.params }),
    ...unusedNotes(options, format, recipe.field),
    ...set.notes,
    ...(/\.(mbtiles|gpkg|zip|png)$/i.test(options.output)
      ? [`${options.output} is a folder of tiles. For one file, end the name in .pmtiles.`]
      : []),
    ...(recipe.settings.surface === 'sphere'
      ? [
          'These tiles have equal steps of latitude, so a web map draws 45° N at 66.5° N. For one, use --surface mercator.',
        ]
      : []),
    ...(recipe.settings.surface === 'mercator' && options.bounds
      ? [
          'A web map takes the bounds for the whole world. For a part of it, give --region in their place.',
        ]
      : []),
    ...(tileCount({ ...pyramid, shard: [0, 1] }) === 0
      ? [`The region lies outside ${extent}, so it has no tiles.`]
      : []),
    ...(engines.length > 1
      ? [
          `These tiles come from different engines, so their last bits may differ: ${engines.join('; ')}.`,
        ]
      : []),
  ]
}

/** Returns notes on the tiles that a run has written. `finest` holds some samples of its deepest zoom level. */
export function writtenNotes(
  set: TileSet,
  finest: SampleWatch,
  found: Found,
  isWhole: boolean,
): string[] {
  const { format, writing } = set
  // A shard, or what was left of a stopped run, may well be all sea.
  if (!isWhole) return found.clipped ? levelNotes(format, writing.range, found) : []
  return [
    ...samplingNotes(finest, found.isFlat, false),
    ...levelNotes(format, writing.range, found),
  ]
}

/** Packs a folder of tiles into one PMTiles file. It goes over the tiles three times, so that it holds only one directory at once. */
import { readdirSync, readFileSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { gzipSync } from 'node:zlib'
import { type Area, spanOf } from '../../bake/tiles/pyramid.ts'
import { areasOf, WHOLE_MAP } from '../../bake/tiles/tilejson.ts'
import { InputError } from '../../base/errors.ts'
import { directoryOf, type Entry, headerOf, tilesInOrder } from '../../formats/pmtiles.ts'
import { commit } from '../commit.ts'
import { createFile } from '../files.ts'
import { manifestIn } from './manifest.ts'
import { hasEveryChunkWhole } from './read-tile.ts'

/** So many entries fit beside the header in the first 16 KB, however badly they compress. */
const MOST_IN_ROOT = 900
const LEAST_IN_LEAF = 4096

/** Whether the output names a PMTiles file. An existing folder of such a name stays a folder. */
export const isArchive = (output: unknown): boolean =>
  /\.pmtiles$/i.test(`${output}`) &&
  !statSync(`${output}`, { throwIfNoEntry: false })?.isDirectory()

export const NO_CUBES =
  'A PMTiles file holds one pyramid, and a cube has six. Bake it to a folder, or use --surface mercator.'

function* placesIn(areas: readonly Area[]): Generator<{ id: number; path: string }> {
  const deepest = Math.max(...areas.map(({ zoom }) => zoom[1]))
  for (let level = 0; level <= deepest; level++) {
    const spans = areas
      .filter(({ zoom }) => zoom[0] <= level && level <= zoom[1])
      .map((area) => [0, 1].map((axis) => spanOf(area, axis, level)))
    const overlaps = (x: number, y: number, side: number): boolean =>
      spans.some(
        ([[x0, x1], [y0, y1]]) =>
          Math.max(x, x0) < Math.min(x + side, x1) && Math.max(y, y0) < Math.min(y + side, y1),
      )
    for (const { x, y, id } of tilesInOrder(level, overlaps))
      yield { id, path: `${level}/${x}/${y}.png` }
  }
}

function* entriesIn(folder: string, areas: readonly Area[]): Generator<Entry & { path: string }> {
  let offset = 0
  for (const { id, path: relativePath } of placesIn(areas)) {
    const path = join(folder, relativePath)
    const length = statSync(path, { throwIfNoEntry: false })?.size
    if (!length)
      throw new InputError(
        `${path} is missing, so the set is not finished. Run the command that made it again, or its shards.`,
      )
    yield { id, offset, length, path }
    offset += length
  }
}

function* groupsOf<T>(items: Iterable<T>, size: number): Generator<T[]> {
  let group: T[] = []
  for (const item of items) {
    if (group.push(item) < size) continue
    yield group
    group = []
  }
  if (group.length > 0) yield group
}

function countFiles(folder: string, depth = 2): number {
  const entries = readdirSync(folder, { withFileTypes: true })
  if (depth === 0) return entries.filter(({ name }) => /^\d+\.png$/.test(name)).length
  return entries
    .filter((entry) => /^\d+$/.test(entry.name) && !entry.isFile())
    .reduce((sum, { name }) => sum + countFiles(join(folder, name), depth - 1), 0)
}

export async function packTiles(
  folder: string,
  output: string,
  signal?: AbortSignal,
): Promise<{ tiles: number; notes: string[] }> {
  const manifest = manifestIn(folder)
  if (!manifest)
    throw new InputError(`${folder} holds no tile set. Check the path, or bake it first.`)
  if (manifest.noiseloom?.surface === 'cube') throw new InputError(NO_CUBES)
  const areas = areasOf(manifest)
  const entries = (): ReturnType<typeof entriesIn> => entriesIn(folder, areas)
  let count = 0
  for (const _ of placesIn(areas)) count++
  if (count === 0)
    throw new InputError('The region has no tiles, so there is nothing to pack. Check it.')

  // First pass: measure the directories, since the header holds their sizes.
  const leafSize = Math.max(LEAST_IN_LEAF, Math.ceil(count / MOST_IN_ROOT))
  const hasLeaves = count > MOST_IN_ROOT
  const leaves: Entry[] = []
  const endOf = (all: readonly Entry[]): number =>
    (all.at(-1)?.offset ?? 0) + (all.at(-1)?.length ?? 0)
  let last: Entry[] = []
  for (last of groupsOf(entries(), leafSize))
    if (hasLeaves)
      leaves.push({
        id: last[0].id,
        offset: endOf(leaves),
        length: gzipSync(directoryOf(last)).length,
      })

  const { tilejson, tiles, runs, minzoom, maxzoom, bounds = WHOLE_MAP, ...about } = manifest
  const root = gzipSync(directoryOf(hasLeaves ? leaves : last, hasLeaves))
  const metadata = gzipSync(JSON.stringify(about))
  const sections = [root.length, metadata.length, endOf(leaves), endOf(last)] as const
  const file = createFile(output)
  try {
    await file.write(
      Buffer.concat([
        headerOf({ sections, count, zoom: [minzoom, maxzoom], bounds }),
        root,
        metadata,
      ]),
    )
    // Second pass: write the leaf directories.
    for (const group of hasLeaves ? groupsOf(entries(), leafSize) : [])
      await file.write(gzipSync(directoryOf(group)))
    // Third pass: copy the tiles.
    for (const { path } of entries()) {
      signal?.throwIfAborted()
      const bytes = readFileSync(path)
      if (!hasEveryChunkWhole(bytes))
        throw new InputError(
          `${path} is damaged. Remove it, and run the command that made it again.`,
        )
      await file.write(bytes)
    }
    commit([file])
  } finally {
    file.discard()
  }
  const unlisted = countFiles(folder) - count
  const note = `${unlisted} of the tiles in ${folder} were left out, since its tiles.json does not list them. Run the command that made them again on this folder, which only lists them.`
  return { tiles: count, notes: unlisted > 0 ? [note] : [] }
}

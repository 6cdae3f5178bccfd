/** `noiseloom tiles`: bakes, resumes, verifies or packs a tile pyramid. */
import { existsSync, statSync } from 'node:fs'
import { join } from 'node:path'
import type { Command } from 'commander'
import { InputError } from '../base/errors.ts'
import type { TileSetOptions } from '../platform/tiles/index.ts'
import { bakeTiles, verifyTiles } from '../platform/tiles/index.ts'
import { isArchive, packTiles } from '../platform/tiles/pack.ts'
import { PRESETS } from '../presets/index.ts'
import { ANNOUNCING } from './bake.ts'
import { type GraphFlags, loadField, withoutInputFlags } from './load-graph.ts'
import { assignedShard } from './shards.ts'
import { note, print, progressBar, showNotes } from './terminal.ts'

interface TilesFlags extends GraphFlags, TileSetOptions {
  readonly shards?: number
  readonly verify?: boolean
  readonly json?: boolean
}

async function packCommand(folder: string, flags: TilesFlags, command: Command): Promise<void> {
  const stray = command.options.find(
    (option) =>
      !/^(output|json)$/.test(option.name()) &&
      command.getOptionValueSource(option.attributeName()) === 'cli',
  )
  if (stray) throw new InputError(`${folder} is packed as it is. Leave out ${stray.long}.`)
  const report = await packTiles(folder, flags.output)
  if (flags.json) print(JSON.stringify(report))
  showNotes(report.notes)
  note(`Packed ${report.tiles} tiles into ${flags.output}.`)
}

export async function tilesCommand(
  graph: string,
  flags: TilesFlags,
  command: Command,
): Promise<void> {
  // A folder may have the name of the preset that it holds.
  const isFolder = existsSync(join(graph, 'tiles.json')) && !(flags.zoom && PRESETS.has(graph))
  if (isFolder && isArchive(flags.output)) return packCommand(graph, flags, command)
  if (!flags.zoom)
    throw new InputError(
      statSync(graph, { throwIfNoEntry: false })?.isDirectory()
        ? `To pack ${graph}, it must hold tiles.json, and the output's name must end in .pmtiles.`
        : 'tiles needs its levels. Give --zoom, as in --zoom 0-5.',
    )
  const { set, shards, verify, json, ...rest } = withoutInputFlags(flags)
  const field = await loadField(graph, flags)
  const { shard, notes } = flags.shard
    ? { shard: flags.shard, notes: [] }
    : assignedShard(process.env, shards)
  showNotes(notes)
  const options = { ...rest, shard, params: set }
  const shardLabel = shard ? ` of shard ${shard.join('/')}` : ''
  const faults = { missing: 0, damaged: 0 }
  const bar = progressBar()
  const report = verify
    ? {
        ...(await verifyTiles(field, options, (fault, path) => {
          faults[fault]++
          if (!json) print(`${fault} ${path}`)
        })),
        ...faults,
      }
    : await bakeTiles(field, {
        ...options,
        ...ANNOUNCING,
        onProgress: bar.update,
      }).finally(bar.stop)
  if (json) print(JSON.stringify({ ...report, notes: [...notes, ...report.notes] }))
  showNotes(report.notes)
  if ('written' in report) {
    note(
      `Wrote ${report.written} of the ${report.tiles} tiles${shardLabel} to ${flags.output}.${report.written < report.tiles ? ' The rest were there.' : ''}`,
    )
  } else if (faults.missing + faults.damaged === 0)
    note(`All ${report.tiles} tiles${shardLabel} are sound.`)
  else
    throw new Error(
      `Of ${report.tiles} tiles${shardLabel}, ${faults.missing} are missing and ${faults.damaged} damaged. Remove the damaged ones, and run again without --verify.`,
    )
}

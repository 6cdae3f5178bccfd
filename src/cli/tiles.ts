import type { TileSetOptions } from '../platform/tiles/index.ts'
import { bakeTiles, verifyTiles } from '../platform/tiles/index.ts'
import { ANNOUNCING } from './bake.ts'
import { type GraphFlags, loadField, withoutInputFlags } from './graphs.ts'
import { assignedShard } from './shards.ts'
import { note, print, progressBar, showNotes } from './terminal.ts'

interface TilesFlags extends GraphFlags, TileSetOptions {
  readonly shards?: number
  readonly verify?: boolean
  readonly json?: boolean
}

export async function tilesCommand(graph: string, flags: TilesFlags): Promise<void> {
  const { set, shards, verify, json, ...rest } = withoutInputFlags(flags)
  const field = await loadField(graph, flags)
  const { shard, notes } = flags.shard
    ? { shard: flags.shard, notes: [] }
    : assignedShard(process.env, shards)
  showNotes(notes)
  const options = { ...rest, shard, params: set }
  const whose = shard ? ` of shard ${shard.join('/')}` : ''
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
      `Wrote ${report.written} of the ${report.tiles} tiles${whose} to ${flags.output}.${report.written < report.tiles ? ' The rest were there.' : ''}`,
    )
  } else if (faults.missing + faults.damaged === 0)
    note(`All ${report.tiles} tiles${whose} are sound.`)
  else
    throw new Error(
      `Of ${report.tiles} tiles${whose}, ${faults.missing} are missing and ${faults.damaged} damaged. Remove the damaged ones, and run again without --verify.`,
    )
}

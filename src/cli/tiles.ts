import { InputError } from '../compiler/errors.ts'
import { bakeTiles, type TileSetOptions, verifyTiles } from '../node/tiles/index.ts'
import { ANNOUNCING } from './bake.ts'
import { type GraphFlags, loadField } from './graphs.ts'
import { note, print, progressBar } from './terminal.ts'

interface TilesFlags extends GraphFlags, TileSetOptions {
  readonly shards?: number
  readonly verify?: boolean
  readonly json?: boolean
}

/** The shard that a Slurm job array or a Kubernetes indexed job gives this process. */
export function shardFrom(
  env: NodeJS.ProcessEnv,
  shards: number | undefined,
): [number, number] | undefined {
  const {
    SLURM_ARRAY_TASK_ID: task,
    SLURM_ARRAY_TASK_MIN: first = 0,
    SLURM_ARRAY_TASK_STEP: step = 1,
    JOB_COMPLETION_INDEX: index,
  } = env
  // With a count of its own, an array may hold only the shards that failed.
  if (task)
    return shards
      ? [Number(task), shards]
      : [(Number(task) - Number(first)) / Number(step), Number(env.SLURM_ARRAY_TASK_COUNT)]
  if (index && shards) return [Number(index), shards]
  if (index)
    throw new InputError(
      "Kubernetes gives this pod an index, but not the job's size. Add --shards with its completions.",
    )
  if (shards)
    throw new InputError(
      '--shards is for Slurm and Kubernetes, and neither gave an index. Use --shard i/n.',
    )
  return undefined
}

export async function tilesCommand(graph: string, flags: TilesFlags): Promise<void> {
  const { node, set, shards, verify, json, ...rest } = flags
  const field = await loadField(graph, node)
  const shard = flags.shard ?? shardFrom(process.env, shards)
  const options = { ...rest, shard, params: set }
  const whose = shard ? ` of shard ${shard.join('/')}` : ''
  const faults = { missing: 0, damaged: 0 }
  const bar = progressBar()
  const report = verify
    ? {
        ...verifyTiles(field, options, (fault, path) => {
          faults[fault]++
          if (!json) print(`${fault} ${path}`)
        }),
        ...faults,
      }
    : await bakeTiles(field, {
        ...options,
        ...ANNOUNCING,
        onProgress: bar.update,
      }).finally(bar.stop)
  if (json) print(JSON.stringify(report))
  if (report.engines.length > 1)
    note(
      `These tiles come from different engines, so their last bits may differ: ${report.engines.join('; ')}.`,
    )
  if ('written' in report) {
    note(
      `Wrote ${report.written} of the ${report.tiles} tiles${whose} to ${flags.output}.${report.written < report.tiles ? ' The rest were there.' : ''}`,
    )
    if (report.clipped) note(`${report.clipped} samples lay beyond the range, and were clipped.`)
  } else if (faults.missing + faults.damaged === 0)
    note(`All ${report.tiles} tiles${whose} are sound.`)
  else
    throw new Error(
      `Of ${report.tiles} tiles${whose}, ${faults.missing} are missing and ${faults.damaged} damaged. Remove the damaged ones, and run again without --verify.`,
    )
}

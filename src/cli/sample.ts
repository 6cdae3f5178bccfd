import { sampler } from '../api/sampler.ts'
import { type GraphFlags, loadField } from './graphs.ts'
import { print } from './terminal.ts'

export async function sampleCommand(
  graph: string,
  flags: GraphFlags & { at: number[][] },
): Promise<void> {
  const sample = sampler(await loadField(graph, flags.node), {
    params: flags.set,
    time: flags.time,
  })
  print(flags.at.map(([x, y, z, w]) => `${sample(x, y, z, w)}`).join('\n'))
}

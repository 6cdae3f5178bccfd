/** `noiseloom sample`: prints a graph's float64 values at some points. */
import { sampler } from '../engines/reference/sampler.ts'
import type { Node } from '../graph/field.ts'
import { graphNotes } from '../graph/notes.ts'
import { type GraphFlags, loadSimulated } from './load-graph.ts'
import { print, showNotes } from './terminal.ts'

export async function sampleCommand(
  graph: string,
  flags: GraphFlags & { at: number[][] },
): Promise<void> {
  const field = await loadSimulated(graph, flags)
  const sample = sampler(field, { params: flags.set, time: flags.time })
  showNotes(graphNotes(field as Node, { params: flags.set }))
  print(flags.at.map(([x, y, z, w]) => `${sample(x, y, z, w)}`).join('\n'))
}

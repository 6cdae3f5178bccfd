/** The graph that one of our bakes records, as it was baked. */
import type { GraphJSON } from 'noiseloom'
import { allEntriesOf, isRecord, own } from './graph.ts'
import { graphFrom } from './graph-files.ts'
import { fileNameOf, isBounds, withWorld } from './world.ts'

/** Nothing if the file is better taken as the heightmap that it is: its graph was too long, or only read another file. */
export function recordedGraph(
  record: Readonly<Record<string, unknown>>,
  file: string,
): GraphJSON | undefined {
  const { graph: recorded, params, bounds, scale, surface = 'plane', output } = record
  if (!isRecord(recorded) || !isRecord(recorded.nodes)) return undefined
  const graph = graphFrom(JSON.stringify(recorded))
  const entries = allEntriesOf(graph)
  if (entries.length === 1 && entries[0].pixels) return undefined
  for (const entry of entries) {
    if (!isRecord(entry.pixels) || !entry.pixels.sha256) continue
    if (typeof entry.pixels.path !== 'string') return undefined
    entry.pixels = entry.pixels.path
  }
  for (const [name, value] of Object.entries(isRecord(params) ? params : {})) {
    const param = own(graph.params, name)
    if (param) param.value = value as number
  }
  // A bake for an engine may have its rows from the south, and its bounds the other way up.
  const isTurned =
    isBounds(bounds) &&
    bounds[1] > bounds[3] !== (graph.bounds?.[1] ?? 0) > (graph.bounds?.[3] ?? 1)
  if (surface === 'plane' && isBounds(bounds))
    graph.bounds = isTurned ? [bounds[0], bounds[3], bounds[2], bounds[1]] : bounds
  const stem = file.replace(/(\.\w+)+$/, '').replace(`-${output}`, '')
  return withWorld(graph, {
    name: fileNameOf(stem),
    view: surface === 'plane' ? 'Terrain' : 'Globe',
    ...(typeof scale === 'number' && scale !== 1 && { scale }),
  })
}

/** The files that its graph read. */
export function pathsInRecord(record: Readonly<Record<string, unknown>> = {}): string[] {
  const paths: string[] = []
  JSON.stringify(record.graph, (key, value) => {
    if (key === 'pixels' && typeof value?.path === 'string') paths.push(value.path)
    return value
  })
  return paths
}

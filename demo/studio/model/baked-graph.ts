/** Recovers the graph from the metadata that noiseloom writes into a baked file or its sidecar. */
import type { GraphJSON } from 'noiseloom'
import { allEntriesOf, getOwn, isObject } from './graph.ts'
import { graphFrom } from './graph-files.ts'
import { fileNameOf, isBounds, withWorld } from './world.ts'

/**
 * The graph as it was baked. Undefined if the file is better opened as a heightmap: its graph was
 * too long to store, only read another file, or read an image that has no path.
 */
export function bakedGraphOf(
  metadata: Readonly<Record<string, unknown>>,
  file: string,
): GraphJSON | undefined {
  const { graph: recorded, params, bounds, scale, surface = 'plane', output } = metadata
  if (!isObject(recorded) || !isObject(recorded.nodes)) return undefined
  const graph = graphFrom(JSON.stringify(recorded))
  const entries = allEntriesOf(graph)
  if (entries.length === 1 && entries[0].pixels) return undefined
  for (const entry of entries) {
    if (!isObject(entry.pixels) || !entry.pixels.sha256) continue
    if (typeof entry.pixels.path !== 'string') return undefined
    entry.pixels = entry.pixels.path
  }
  for (const [name, value] of Object.entries(isObject(params) ? params : {})) {
    const param = getOwn(graph.params, name)
    if (param) param.value = value as number
  }
  // A bake for a game engine may store its rows from the south, and so have its bounds upside down.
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

/** The paths of the images that the baked graph read. */
export function imagePathsOf(metadata: Readonly<Record<string, unknown>> = {}): string[] {
  const paths: string[] = []
  JSON.stringify(metadata.graph, (key, value) => {
    if (key === 'pixels' && typeof value?.path === 'string') paths.push(value.path)
    return value
  })
  return paths
}

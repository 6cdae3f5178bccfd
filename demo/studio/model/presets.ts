/**
 * The library's presets, arranged for editing: a few named groups, sliders, and the world's
 * settings. Their values do not change.
 */
import { type GraphJSON, preset, toJSON } from 'noiseloom'
import { group, rename } from './edits.ts'
import { infoOf } from './graph.ts'
import { upstreamOf } from './links.ts'
import { LAYOUTS, type PresetLayout } from './preset-layouts.ts'
import { withWorld } from './world.ts'

function addSliders(graph: GraphJSON, sliders: PresetLayout['sliders'] = {}): void {
  for (const [name, [settings, min, max]] of Object.entries(sliders))
    for (const [node, key] of settings.split(' ').map((setting) => setting.split('.'))) {
      const entry = graph.nodes[node]
      const value = (entry[key] ?? infoOf(graph, entry.type).options[key].default) as number
      graph.params = { ...graph.params, [name]: { value, min, max } }
      entry[key] = name
    }
}

/** New names, `seed1` and so on, for the nodes that derive each noise's seed from the preset's. */
const seedNames = ({ nodes }: GraphJSON): [string, string][] =>
  Object.entries(nodes)
    .filter(([, { a }]) => a === 'firstSeed')
    .map(([name], index) => [name, `seed${index + 1}`])

/** A group's ports follow the order of its nodes, so this puts the seed's port under the others. */
function withNodeLast(graph: GraphJSON, name: string): GraphJSON {
  const { [name]: last, ...others } = graph.nodes
  return { ...graph, nodes: { ...others, [name]: last } }
}

/**
 * A preset with its world's settings but no groups or sliders, which is all that its thumbnail
 * needs.
 */
export const ungroupedPreset = (name: string): GraphJSON =>
  withWorld(toJSON(preset(name)), {
    name,
    view: 'Terrain',
    exaggeration: 1,
    ...LAYOUTS[name]?.world,
  })

export function presetGraph(name: string): GraphJSON {
  const { groups = {}, names = {}, sliders }: PresetLayout = LAYOUTS[name] ?? {}
  let graph = ungroupedPreset(name)
  addSliders(graph, sliders)
  for (const [old, wanted] of [...seedNames(graph), ...Object.entries(names)])
    graph = withNodeLast(rename(graph, undefined, old, wanted), wanted)
  const all = 'firstSeed' in graph.nodes ? { seeds: 'firstSeed', ...groups } : groups
  const made: string[] = []
  for (const [title, ends] of Object.entries(all)) {
    const members = [...upstreamOf(graph, undefined, ends.split(' '))]
    graph = group(
      graph,
      undefined,
      members.filter((member) => !made.includes(member)).reverse(),
      title,
    )
    made.push(title)
  }
  return graph
}

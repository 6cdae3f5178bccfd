/** The library's presets, laid out for editing: a few named groups, sliders, and a look. Their values do not change. */
import { type GraphJSON, preset, toJSON } from 'noiseloom'
import { group, rename } from './edits.ts'
import { infoOf } from './graph.ts'
import { upstreamOf } from './links.ts'
import { LAYOUTS, type Layout } from './preset-layouts.ts'
import { withWorld } from './world.ts'

function addSliders(graph: GraphJSON, sliders: Layout['sliders'] = {}): void {
  for (const [name, [settings, min, max]] of Object.entries(sliders))
    for (const [node, key] of settings.split(' ').map((setting) => setting.split('.'))) {
      const entry = graph.nodes[node]
      const value = (entry[key] ?? infoOf(graph, entry.type).options[key].default) as number
      graph.params = { ...graph.params, [name]: { value, min, max } }
      entry[key] = name
    }
}

const seedNames = ({ nodes }: GraphJSON): [string, string][] =>
  Object.entries(nodes)
    .filter(([, { a }]) => a === 'firstSeed')
    .map(([name], index) => [name, `seed${index + 1}`])

/** A group's ports follow the order of its nodes, so this puts the seed's port under the others. */
function withNodeLast(graph: GraphJSON, name: string): GraphJSON {
  const { [name]: last, ...others } = graph.nodes
  return { ...graph, nodes: { ...others, [name]: last } }
}

/** With its look alone, which is all that a picture of it needs. */
export const presetLook = (name: string): GraphJSON =>
  withWorld(toJSON(preset(name)), {
    name,
    view: 'Terrain',
    exaggeration: 1,
    ...LAYOUTS[name]?.look,
  })

export function presetGraph(name: string): GraphJSON {
  const { groups = {}, names = {}, sliders }: Layout = LAYOUTS[name] ?? {}
  let graph = presetLook(name)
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

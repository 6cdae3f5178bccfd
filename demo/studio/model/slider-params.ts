/** Makes params of the numbers that have a slider, so that dragging one compiles nothing. */
import type { GraphJSON } from 'noiseloom'
import { infoOf, nodesIn, own, type Place } from './graph.ts'

/** A loop is as long as its count's greatest value, so a slider for octaves stops here. */
export const MOST_OCTAVES = 16

export function withParams(graph: GraphJSON, places: readonly Place[]): GraphJSON {
  const draft = structuredClone({ ...graph, params: graph.params ?? {} })
  for (const [scope, node] of places) {
    const entry = own(nodesIn(draft, scope), node)
    if (!entry) continue
    const { inputs, options } = infoOf(draft, entry.type)
    const numbers = [
      ...inputs.map(({ name }) => [name, entry[name]] as const),
      ...Object.entries(options).flatMap(([key, option]) =>
        option.takesField ? [[key, entry[key] ?? option.default] as const] : [],
      ),
    ]
    for (const [key, value] of numbers) {
      if (typeof value !== 'number') continue
      const name = `${key} of ${node} in ${scope ?? 'the graph'}`
      entry[key] = name
      draft.params[name] =
        key === 'octaves' ? { value, max: Math.max(value, MOST_OCTAVES) } : { value }
      if (scope === undefined) continue
      // A type holds no params, so every type hands this one down.
      for (const type of Object.values(draft.types ?? {}))
        type.inputs = { ...type.inputs, [name]: {} }
      for (const { nodes } of [draft, ...Object.values(draft.types ?? {})])
        for (const use of Object.values(nodes)) if (own(draft.types, use.type)) use[name] = name
    }
  }
  return draft
}

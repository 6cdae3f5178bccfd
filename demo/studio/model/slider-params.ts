/**
 * Turns the numbers of recently selected nodes into params, so that dragging their sliders compiles
 * nothing.
 */
import type { GraphJSON } from 'noiseloom'
import { getOwn, infoOf, type NodeAddress, nodesIn } from './graph.ts'

/** A shader's loop runs to the param's maximum, so the param for octaves gets a modest one. */
export const MAX_OCTAVES = 16

export function withSliderParams(graph: GraphJSON, addresses: readonly NodeAddress[]): GraphJSON {
  const draft = structuredClone({ ...graph, params: graph.params ?? {} })
  for (const [scope, node] of addresses) {
    const entry = getOwn(nodesIn(draft, scope), node)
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
        key === 'octaves' ? { value, max: Math.max(value, MAX_OCTAVES) } : { value }
      if (scope === undefined) continue
      // A group cannot read a param directly, so every group gets it as an input and passes it on.
      for (const type of Object.values(draft.types ?? {}))
        type.inputs = { ...type.inputs, [name]: {} }
      for (const { nodes } of [draft, ...Object.values(draft.types ?? {})])
        for (const use of Object.values(nodes)) if (getOwn(draft.types, use.type)) use[name] = name
    }
  }
  return draft
}

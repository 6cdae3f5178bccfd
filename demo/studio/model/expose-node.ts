/** Makes any node loadable as a field, even one inside a group, so that it can be previewed. */
import type { GraphJSON } from 'noiseloom'
import { freeName, getOwn, type Scope } from './graph.ts'

/**
 * Returns a graph in which a top-level node gives the value of `reference`, and that node's name.
 * Inside a group, the inputs come from the group's first top-level use, or are noise if it has
 * none.
 */
export function exposeNode(graph: GraphJSON, scope: Scope, reference: string): [GraphJSON, string] {
  const type = scope === undefined ? undefined : getOwn(graph.types, scope)
  if (!type) return [graph, reference]
  const standIns = Object.entries(type.inputs ?? {}).flatMap(([key, port]) => {
    const size = port.type === 'color' ? 4 : Number(port.type?.[3] ?? 1) || 1
    const noise = Array.from({ length: size }, (_, seed) => ({ type: 'simplex', seed }))
    return port.default === undefined ? [[key, size > 1 ? noise : noise[0]]] : []
  })
  const use =
    Object.values(graph.nodes).find((entry) => entry.type === scope) ?? Object.fromEntries(standIns)
  const name = freeName('inside', (other) =>
    [graph.types, graph.nodes, graph.params].some((names) => names && other in names),
  )
  const types = { ...graph.types, [name]: { ...type, outputs: { it: reference } } }
  const nodes = { ...graph.nodes, [name]: { ...use, type: name, output: 'it' } }
  return [{ ...graph, types, nodes }, name]
}

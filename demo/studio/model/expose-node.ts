/** Reaching the nodes inside a group. */
import type { GraphJSON } from 'noiseloom'
import { freeName, own, type Scope } from './graph.ts'

/** A graph that has a name at its top for any node, and that name. Inside a composite type, its inputs are those of its first use. */
export function exposed(graph: GraphJSON, scope: Scope, reference: string): [GraphJSON, string] {
  const type = scope === undefined ? undefined : own(graph.types, scope)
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

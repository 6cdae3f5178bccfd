import type { GraphJSON } from 'noiseloom'
import { type AnyField, fieldOf, freeName, own, type Scope } from './graph.ts'

/** Gives the field of any node. Inside a composite type, its inputs are those of its first use. */
export function fieldsIn(graph: GraphJSON, scope: Scope): (reference: string) => AnyField {
  const type = scope === undefined ? undefined : own(graph.types, scope)
  if (!type) return (reference) => fieldOf(graph, reference)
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
  return (reference) =>
    fieldOf(
      {
        ...graph,
        types: { ...graph.types, [name]: { ...type, outputs: { it: reference } } },
        nodes: { ...graph.nodes, [name]: { ...use, type: name, output: 'it' } },
      },
      name,
    )
}

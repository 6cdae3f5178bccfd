/** The field that the views draw. Numbers that have a slider are params in it, so dragging compiles nothing. */
import { type GraphJSON, range, toJSON } from 'noiseloom'
import { type AnyField, fieldOf, infoOf, nodesIn, own, type Scope } from './graph.ts'

export interface Live {
  readonly field: AnyField
  readonly params: Record<string, number>
  /** Its guaranteed range. */
  readonly limits: readonly [number, number]
  /** The graph that it shows. */
  readonly graph: GraphJSON
}

export type Place = readonly [scope: Scope, node: string]

/** A loop is as long as its count's greatest value, so a slider for octaves stops here. */
export const MOST_OCTAVES = 16

function withParams(graph: GraphJSON, places: readonly Place[]): GraphJSON {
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

const sorted = (_: string, value: unknown): unknown =>
  value?.constructor === Object ? Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)) : value

let last: { shape: string; field: AnyField } | undefined

function build(draft: GraphJSON, graph: GraphJSON): Live {
  const fresh = fieldOf(draft)
  const { params: used = {}, ...rest } = toJSON(fresh)
  const shape = JSON.stringify(
    [rest, Object.entries(used).map(([name, { min, max }]) => [name, min, max])],
    sorted,
  )
  const field = shape === last?.shape ? last.field : fresh
  const params = Object.fromEntries(Object.entries(used).map(([name, { value }]) => [name, value]))
  const limits = range(field, { params })
  last = { shape, field }
  return { field, params, limits, graph }
}

export function liveOf(graph: GraphJSON, places: readonly Place[]): Live {
  try {
    return build(withParams(graph, places), graph)
  } catch {
    // Some nodes, such as tileable, need plain numbers. A real fault is thrown again here.
    return build(graph, graph)
  }
}

/** Pastes nodes that were copied, from this graph or from another. */
import type { GraphJSON } from 'noiseloom'
import { edited, rewritten } from './edits.ts'
import { type Entry, entriesIn, freeName, nodesIn, portsOf, put, type Scope } from './graph.ts'
import { relinked, sourceOf } from './links.ts'

/** A node of that type, with each input that it must have. */
const blankOf = ({ format, types }: GraphJSON, type: string): Entry =>
  edited({ format, types, nodes: {} } as GraphJSON, undefined, (steps) => steps.add(type)).nodes[
    type
  ]

/** Links among the pasted nodes follow them. Others stay if their source is here. Gives the new names too. */
export function paste(
  graph: GraphJSON,
  scope: Scope,
  clip: GraphJSON,
): [GraphJSON, Map<string, string>] {
  const entries = entriesIn(graph, scope)
  const taken = new Set(entries.keys())
  const names = new Map<string, string>()
  for (const old of Object.keys(clip.nodes)) {
    const name = freeName(old, (other) => taken.has(other))
    names.set(old, name)
    taken.add(name)
  }
  const start = clip.types ? { ...graph, types: { ...clip.types, ...graph.types } } : graph
  const copied = entriesIn({ ...start, nodes: clip.nodes, params: {} }, undefined)
  const next = rewritten(start, (draft) => {
    for (const [old, name] of names) {
      const entry = relinked(
        start,
        copied,
        old,
        ({ reference, source }) => names.get(source) + reference.slice(source.length),
      )
      for (const port of portsOf(start, entry.type)) {
        const value = clip.nodes[old][port]
        if (
          typeof value !== 'string' ||
          (sourceOf(copied, value) ?? sourceOf(entries, value)) !== undefined
        )
          continue
        // Its source was left behind in another graph.
        delete entry[port]
        Object.assign(entry, { ...blankOf(start, entry.type), ...entry })
      }
      put(nodesIn(draft, scope), name, entry)
    }
    if (scope === undefined) draft.output ??= [...names.values()].at(-1) as string
  })
  return [next, names]
}

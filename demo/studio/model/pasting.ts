/** Pastes nodes that were copied, from this graph or from another. */
import type { GraphJSON } from 'noiseloom'
import { edited, rewritten } from './edits.ts'
import { type Entry, entriesIn, freeName, nodesIn, portsOf, type Scope, setOwn } from './graph.ts'
import { relinked, sourceOf } from './links.ts'

/** A new node of a type, with a starting value for each required input. */
const blankOf = ({ format, types }: GraphJSON, type: string): Entry =>
  edited({ format, types, nodes: {} } as GraphJSON, undefined, (steps) => steps.add(type)).nodes[
    type
  ]

/**
 * Adds copied nodes under free names, and returns the graph and a map from old names to new. Links
 * among them follow the new names. A link to any other node stays only if this graph has that node.
 */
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
        // The link's source is not in this graph, so the input goes back to its starting value.
        delete entry[port]
        Object.assign(entry, { ...blankOf(start, entry.type), ...entry })
      }
      setOwn(nodesIn(draft, scope), name, entry)
    }
    if (scope === undefined) draft.output ??= [...names.values()].at(-1) as string
  })
  return [next, names]
}

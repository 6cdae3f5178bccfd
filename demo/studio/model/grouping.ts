/** Edits of several nodes at once. */
import { type GraphJSON, sampler } from 'noiseloom'
import { edited, rewritten } from './edits.ts'
import {
  type Entry,
  entriesIn,
  fieldOf,
  freeName,
  nodesIn,
  outputsIn,
  own,
  portsOf,
  put,
  type Scope,
} from './graph.ts'
import { exposed } from './inside.ts'
import { type Link, linksIn, redirect, relinked, sourceOf } from './links.ts'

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

/** Makes the nodes a composite type, and puts one node of that type in their place. */
export function group(
  graph: GraphJSON,
  scope: Scope,
  chosen: readonly string[],
  name: string,
): GraphJSON {
  const members = chosen.filter((member) => own(nodesIn(graph, scope), member))
  if (members.length === 0)
    throw new Error('Select the nodes to group: drag round them with Shift held.')
  const links = linksIn(graph, scope)
  const crossing = (isInward: boolean) =>
    links.filter(
      ({ source, target }) =>
        members.includes(source) !== isInward && members.includes(target) === isInward,
    )
  const entries = entriesIn(graph, scope)
  const isMember = (reference: string): boolean =>
    members.includes(sourceOf(entries, reference) as string)
  const marked = outputsIn(graph, scope).filter(isMember)
  const ends = members.filter(
    (member) =>
      !links.some(({ source }) => source === member) &&
      !marked.some((reference) => sourceOf(entries, reference) === member),
  )
  const portsFor = (
    references: string[],
    isTaken: (port: string) => boolean,
  ): Map<string, string> => {
    const ports = new Map<string, string>()
    for (const reference of new Set(references))
      ports.set(
        reference,
        freeName(
          reference.split('.').at(-1) as string,
          (port) => isTaken(port) || [...ports.values()].includes(port),
        ),
      )
    return ports
  }
  const inputs = portsFor(
    crossing(true).map(({ reference }) => reference),
    (port) => [...members, 'type', 'name', 'output', '__proto__'].includes(port),
  )
  // The first is on the group's card, so those that are only a step on the way come last.
  const isStep = ({ source }: Link): number =>
    Number(links.some((other) => other.source === source && members.includes(other.target)))
  const leaving = crossing(false).sort((a, b) => isStep(a) - isStep(b))
  const outputs = portsFor(
    [...marked, ...leaving.map(({ reference }) => reference), ...ends],
    () => false,
  )

  function typeOf(reference: string): string {
    const field = fieldOf(...exposed(graph, scope, reference))
    return field.kind === 'vector' ? `vec${[sampler(field)(0, 0)].flat().length}` : field.kind
  }

  return rewritten(graph, (draft) => {
    const nodes = nodesIn(draft, scope)
    const inner = (member: string): Entry =>
      relinked(graph, entries, member, ({ reference }) => inputs.get(reference))
    const definition = {
      inputs: Object.fromEntries(
        [...inputs].map(([reference, port]) => [port, { type: typeOf(reference) }]),
      ),
      nodes: Object.fromEntries(members.map((member) => [member, inner(member)])),
      outputs: Object.fromEntries([...outputs].map(([reference, port]) => [port, reference])),
    }
    for (const member of members) delete nodes[member]
    const outside = ({ reference }: Link): string | undefined =>
      !outputs.has(reference)
        ? undefined
        : outputs.size > 1
          ? `${name}.${outputs.get(reference)}`
          : name
    redirect(draft, scope, outside, entries)
    draft.types = { ...draft.types, [name]: definition as NonNullable<GraphJSON['types']>[string] }
    put(nodes, name, {
      type: name,
      ...Object.fromEntries([...inputs].map(([reference, port]) => [port, reference])),
    })
  })
}

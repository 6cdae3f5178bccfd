/** Who reads whom: through inputs, options, lists of them, and the names in a formula. */
import type { GraphJSON } from 'noiseloom'
import { type Entry, entriesIn, infoOf, nodesIn, own, portsOf, put, type Scope } from './graph.ts'

export interface Link {
  /** As it is written: `node`, or `node.output`. */
  readonly reference: string
  readonly source: string
  readonly target: string
  readonly port: string
}

/** Gives another reference, a number, or nothing to leave it. */
export type Redirection = (link: Link) => string | number | undefined

/** The port that stands for all the names in a formula. */
export const FORMULA_PORT = 'text'
/** A name with any member, unless it is itself a member, a function or a number's exponent. */
const NAMES = /(?<![\w.])([A-Za-z_]\w*)(\.[A-Za-z_]\w*)?(?!\w|\s*\()/g

export const isFormula = (graph: GraphJSON, { type }: Entry): boolean =>
  own(infoOf(graph, type).options, FORMULA_PORT)?.hints?.holds === 'formula'

export function checkFormulaName(reference: string): void {
  if (!/^[A-Za-z_]\w*(\.[A-Za-z_]\w*)?$/.test(reference))
    throw new Error(`A formula cannot read "${reference}". Use letters, digits and _ in its name.`)
}

export const namesIn = (text: unknown): string[] =>
  [...`${text}`.matchAll(NAMES)].map(([, name]) => name)

export const sourceOf = (entries: Map<string, Entry>, reference: unknown): string | undefined =>
  typeof reference === 'string'
    ? [reference, reference.replace(/\.[^.]*$/, '')].find((name) => entries.has(name))
    : undefined

/** A copy of an entry, with each link as `to` has it. */
export function relinked(
  graph: GraphJSON,
  entries: Map<string, Entry>,
  target: string,
  to: Redirection,
): Entry {
  const entry = { ...(entries.get(target) as Entry) }
  if (isFormula(graph, entry) && typeof entry.text === 'string')
    entry.text = entry.text.replace(NAMES, (whole, source: string, member = '') => {
      const type = entries.get(source)?.type
      if (type === undefined || source === target) return whole
      const isOutput = !!own(own(graph.types, type)?.outputs, member.slice(1))
      const reference = isOutput ? whole : source
      const other = to({ reference, source, target, port: FORMULA_PORT })
      if (typeof other === 'string') checkFormulaName(other)
      return (other ?? reference) + whole.slice(reference.length)
    })
  for (const port of portsOf(graph, entry.type)) {
    const follow = (value: unknown): unknown => {
      const source = sourceOf(entries, value)
      return source === undefined
        ? value
        : (to({ reference: value as string, source, target, port }) ?? value)
    }
    const value = own(entry, port)
    if (value !== undefined)
      put(entry, port, Array.isArray(value) ? value.map(follow) : follow(value))
  }
  return entry
}

export function linksIn(graph: GraphJSON, scope: Scope): Link[] {
  const entries = entriesIn(graph, scope)
  const links: Link[] = []
  for (const target of entries.keys())
    relinked(graph, entries, target, (link) => void links.push(link))
  return links
}

/** Changes a draft's links and its outputs. An output is passed to `to` with an empty target and port. */
export function redirect(draft: GraphJSON, scope: Scope, to: Redirection): void {
  const entries = entriesIn(draft, scope)
  const nodes = nodesIn(draft, scope)
  for (const name of Object.keys(nodes)) put(nodes, name, relinked(draft, entries, name, to))
  const follow = (reference: string): string => {
    const source = sourceOf(entries, reference)
    const other = source === undefined ? undefined : to({ reference, source, target: '', port: '' })
    return typeof other === 'string' ? other : reference
  }
  const outputs = (scope === undefined ? draft : own(draft.types, scope))?.outputs ?? {}
  for (const [key, reference] of Object.entries(outputs)) put(outputs, key, follow(reference))
  if (scope === undefined && draft.output !== undefined) draft.output = follow(draft.output)
}

/** The nodes themselves, and all that they read, the nearest first. */
export function upstreamOf(
  graph: GraphJSON,
  scope: Scope,
  references: readonly string[],
): Set<string> {
  const [entries, links] = [entriesIn(graph, scope), linksIn(graph, scope)]
  const found = new Set(references.flatMap((reference) => sourceOf(entries, reference) ?? []))
  for (const name of found)
    for (const { source, target } of links) if (target === name) found.add(source)
  return found
}

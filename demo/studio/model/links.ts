/**
 * Finds which node reads which: through inputs, options, lists, and the names in a formula. Unlike
 * the library's editor, it works on a graph that does not load, whose wires must still be drawn.
 */
import type { GraphJSON } from 'noiseloom'
import {
  type Entry,
  entriesIn,
  getOwn,
  infoOf,
  nodesIn,
  portsOf,
  type Scope,
  setOwn,
} from './graph.ts'

export interface Link {
  /** The link as it is written: `node`, or `node.output`. */
  readonly reference: string
  readonly source: string
  readonly target: string
  readonly port: string
}

/**
 * Returns what is to replace a link: another reference or a number. Undefined leaves it as it is.
 */
export type Redirection = (link: Link) => string | number | undefined

/** The port that stands for all the names in a formula. */
export const FORMULA_PORT = 'text'
/**
 * Matches a name in a formula, with its `.member` if it has one. It skips members, function names
 * and the exponents of numbers.
 */
const NAMES = /(?<![\w.])([A-Za-z_]\w*)(\.[A-Za-z_]\w*)?(?!\w|\s*\()/g

export const isFormula = (graph: GraphJSON, { type }: Entry): boolean =>
  getOwn(infoOf(graph, type).options, FORMULA_PORT)?.hints?.holds === 'formula'

export function checkFormulaName(reference: string): void {
  if (!/^[A-Za-z_]\w*(\.[A-Za-z_]\w*)?$/.test(reference))
    throw new Error(`A formula cannot read "${reference}". Use letters, digits and _ in its name.`)
}

export const namesIn = (text: unknown): string[] =>
  [...`${text}`.matchAll(NAMES)].map(([, name]) => name)

/** The node that a reference names, without any `.output`. Undefined if there is no such node. */
export const sourceOf = (entries: Map<string, Entry>, reference: unknown): string | undefined =>
  typeof reference === 'string'
    ? [reference, reference.replace(/\.[^.]*$/, '')].find((name) => entries.has(name))
    : undefined

/** A copy of the entry `target`, with each of its links passed through `to`. */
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
      const isOutput = !!getOwn(getOwn(graph.types, type)?.outputs, member.slice(1))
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
    const value = getOwn(entry, port)
    if (value !== undefined)
      setOwn(entry, port, Array.isArray(value) ? value.map(follow) : follow(value))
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
  for (const name of Object.keys(nodes)) setOwn(nodes, name, relinked(draft, entries, name, to))
  const follow = (reference: string): string => {
    const source = sourceOf(entries, reference)
    const other = source === undefined ? undefined : to({ reference, source, target: '', port: '' })
    return typeof other === 'string' ? other : reference
  }
  const outputs = (scope === undefined ? draft : getOwn(draft.types, scope))?.outputs ?? {}
  for (const [key, reference] of Object.entries(outputs)) setOwn(outputs, key, follow(reference))
  if (scope === undefined && draft.output !== undefined) draft.output = follow(draft.output)
}

/** The nodes that the references name and all that those read, the nearest first. */
export function upstreamOf(
  graph: GraphJSON,
  scope: Scope,
  references: readonly string[],
): Set<string> {
  const entries = entriesIn(graph, scope)
  const links = linksIn(graph, scope)
  const found = new Set(references.flatMap((reference) => sourceOf(entries, reference) ?? []))
  for (const name of found)
    for (const { source, target } of links) if (target === name) found.add(source)
  return found
}

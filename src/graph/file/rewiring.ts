/** The editor's `rename` and `bypass`. Each changes a draft of the document that `links` describes. */

import { checkChoice } from '../../base/checks.ts'
import { InputError, show } from '../../base/errors.ts'
import { unquoted } from './errors.ts'
import { type GraphLinks, graphIn, ownType, put } from './links.ts'
import type { GraphJSON } from './save.ts'

/** Refuses a name that a file would read as something else: a number, or an output of a group. */
export function checkNewName(links: GraphLinks, name: unknown): asserts name is string {
  if (typeof name !== 'string' || name === '' || unquoted(name) !== name)
    throw new InputError(`A name must be text that is not empty or a number, not ${show(name)}.`)
  const reference = links.parse(name)
  if (typeof reference === 'string' || !links.isNode(reference.node)) return
  const outputs = ownType(links.file, links.nodes[reference.node].type)?.outputs ?? {}
  if (Object.hasOwn(outputs, reference.output))
    throw new InputError(
      `${show(name)} already means an output of ${show(reference.node)}. Choose another name.`,
    )
}

/** Refuses a reference to an output that a node with a dot in its name would hide. */
export function outputReference(
  links: GraphLinks,
  node: string,
  output: string,
): { node: string; output: string } {
  const reference = `${node}.${output}`
  if (!links.has(reference)) return { node, output }
  throw new InputError(
    `The node ${show(reference)} would hide an output of ${show(node)}. Choose another name.`,
  )
}

export function renameNode(links: GraphLinks, draft: GraphJSON, node: string, name: string): void {
  const isParam = !links.isNode(node) && links.has(node)
  if (isParam && links.type !== undefined)
    throw new InputError(
      `${show(node)} is an input of the type ${show(links.type)}. To rename it, define the type again.`,
    )
  checkChoice('node or param', node, Object.keys({ ...links.nodes, ...links.declared }))
  if (name === node) return
  checkNewName(links, name)
  links.checkFree(name)
  links.redirectAll(
    draft,
    ({ reference, source }) => {
      if (source !== node) return undefined
      const parsed = links.parse(reference)
      return typeof parsed === 'string' ? name : outputReference(links, name, parsed.output)
    },
    [name],
  )
  // The section is built again so that the entry keeps its place in the file.
  const renameKey = (section: object = {}): object =>
    Object.fromEntries(
      Object.entries(section).map(([key, entry]) => [key === node ? name : key, entry]),
    )
  const graph = graphIn(draft, links.type)
  if (isParam) put(draft, 'params', renameKey(draft.params))
  else put(graph, 'nodes', renameKey(graph.nodes))
}

export function bypassNode(links: GraphLinks, draft: GraphJSON, node: string): void {
  const entry = links.nodes[node]
  const options = ownType(links.file, entry.type) ? {} : links.types.get(entry.type)?.options
  // A linked option, such as a frequency, steers the node and is not what passes through it.
  const first = links
    .into(node)
    .find(
      ({ holder, input, isInText }) =>
        holder === entry && (isInText || !Object.hasOwn(options ?? {}, input)),
    )
  if (!first)
    throw new InputError(
      `${show(node)} has no linked input, so nothing can take its place. Link one, or remove the node.`,
    )
  const replacement = links.parse(first.reference)
  links.redirectAll(draft, ({ source }) => (source === node ? replacement : undefined))
}

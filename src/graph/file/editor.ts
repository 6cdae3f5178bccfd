/**
 * Edits the data of a graph file, one checked step at a time. Each step changes a copy of the
 * document, which replaces the original only if it loads. `links` finds which node reads which,
 * and `rewiring` and `grouping` hold the steps that change several nodes at once.
 */

import { checkChoice, checkOptionNames } from '../../base/checks.ts'
import { show } from '../../base/errors.ts'
import type { Field, FieldKind, NodeType } from '../field.ts'
import type { Pixels } from '../pixels.ts'
import { type GroupOptions, groupNodes } from './grouping.ts'
import { type Entry, GraphLinks, graphIn, inputsOfType, put } from './links.ts'
import { loadGraph } from './load.ts'
import { bypassNode, renameNode } from './rewiring.ts'
import { FORMAT, type GraphJSON, type TypeJSON } from './save.ts'

/** One graph of a document. A step that would make the document invalid throws, and changes nothing. */
export interface GraphScope {
  /** Adds a node and returns its name. Required inputs that are left out start at 0. */
  add(
    type: string,
    settings?: Readonly<Record<string, unknown>> & { readonly name?: string },
  ): string
  /**
   * Connects `source` to an input of `node`. `source` names a node, a param, an input of the type, or
   * `node.output`.
   */
  link(source: string, node: string, input: string): void
  /** Disconnects an input, which goes back to the value that it had before it was linked. */
  unlink(node: string, input: string): void
  /** Sets an input or an option of a node. `undefined` restores the default. */
  set(node: string, setting: string, value: unknown): void
  /** Removes a node, and unlinks whatever it fed. */
  remove(node: string): void
  /** Renames a node or a param. Links, formulas and outputs follow it. */
  rename(node: string, name: string): void
  /** Whatever read the node now reads its first linked input. The node stays, until it is removed. */
  bypass(node: string): void
  /**
   * Moves the nodes into a new composite type, and puts one node of that type in their place.
   * Returns the name of both. No value changes.
   */
  group(nodes: readonly string[], options?: GroupOptions): string
  /** Returns the nodes that `node` reads, directly or not, each listed after those that it reads in turn. */
  dependencies(node: string): string[]
  /**
   * Sets the graph's output. In a composite type, `name` picks which one. In the document's own graph,
   * `name` sets a named output, which a `source` of `undefined` removes.
   */
  setOutput(source: string | undefined, name?: string): void
}

export interface GraphEditor extends GraphScope {
  /** Adds or replaces a composite type. */
  define(name: string, definition: TypeJSON): void
  /** Returns an editor for the graph inside a composite type. */
  open(type: string): GraphScope
  /** Adds or replaces a param. */
  setParam(name: string, param: NonNullable<GraphJSON['params']>[string]): void
  /** Builds the field of a node, or by default of the document's output. */
  field<Kind extends FieldKind = 'scalar'>(node?: string): Field<Kind>
  toJSON(): GraphJSON
}

/** Sets a named output of the document, or removes it if `source` is undefined. */
function nameOutput(file: GraphJSON, name: string, source: string | undefined): void {
  const outputs = { ...file.outputs }
  put(outputs, name, source)
  put(file, 'outputs', Object.keys(outputs).length > 0 ? outputs : undefined)
  if (source === undefined && file.lengths)
    file.lengths = file.lengths.filter((other) => other !== name)
}

export function editorOf(
  json: GraphJSON | undefined,
  types: ReadonlyMap<string, NodeType>,
  options: { readonly readImage?: (path: string) => Pixels },
): GraphEditor {
  let file = { format: FORMAT, nodes: {} } as GraphJSON
  /** The value that each linked input had before, for `unlink` to put back. */
  const valuesBeforeLinking = new Map<string, unknown>()
  const keyOf = (type: string | undefined, node: string, input: string): string =>
    JSON.stringify([type, node, input])

  /** Applies `edit` to a copy of the document, and keeps the copy only if it loads. */
  function change(edit: (draft: GraphJSON) => unknown, start = file): void {
    const draft = structuredClone(start)
    edit(draft)
    // A document may have no output yet, so a trivial node stands in for it.
    loadGraph(draft, types, {
      ...options,
      output: draft?.output === undefined ? { type: 'time' } : undefined,
    })
    file = draft
  }

  const inputsOf = (type: string): Map<string, unknown> => inputsOfType(file, types, type)

  function scope(type?: string): GraphScope {
    const currentLinks = (): GraphLinks => new GraphLinks(file, types, type)

    function entryIn(document: GraphJSON, node: string): Entry {
      const { nodes } = graphIn(document, type)
      return nodes[checkChoice('node', node, Object.keys(nodes))]
    }

    function restore(entry: Entry, node: string, input: string): void {
      const before = valuesBeforeLinking.get(keyOf(type, node, input))
      put(entry, input, before ?? inputsOf(entry.type).get(input))
    }

    /** Lets `unlink` still restore the inputs of a node that has a new name, or lies in a new type. */
    function moveRememberedValues(node: string, newType: string | undefined, name: string): void {
      for (const input of inputsOf(graphIn(file, newType).nodes[name].type).keys()) {
        const key = keyOf(type, node, input)
        const value = valuesBeforeLinking.get(key)
        valuesBeforeLinking.delete(key)
        valuesBeforeLinking.set(keyOf(newType, name, input), value)
      }
    }

    return {
      add(nodeType, { name: requestedName, ...settings } = {}) {
        const links = currentLinks()
        if (requestedName !== undefined) links.checkFree(requestedName)
        let name = requestedName ?? nodeType
        for (let count = 2; links.has(name); count++) name = `${nodeType}${count}`
        const blanks = [...inputsOf(nodeType)].filter(([, value]) => value !== undefined)
        change((draft) =>
          put(
            graphIn(draft, type).nodes,
            name,
            structuredClone({ type: nodeType, ...Object.fromEntries(blanks), ...settings }),
          ),
        )
        return name
      },
      link(source, node, input) {
        const entry = entryIn(file, node)
        checkChoice(`input of ${show(node)} called`, input, [...inputsOf(entry.type).keys()])
        change((draft) => put(entryIn(draft, node), input, String(source)))
        if (typeof entry[input] !== 'string')
          valuesBeforeLinking.set(keyOf(type, node, input), entry[input])
      },
      unlink: (node, input) =>
        change(
          (draft) =>
            typeof entryIn(draft, node)[input] === 'string' &&
            restore(entryIn(draft, node), node, input),
        ),
      set: (node, setting, value) =>
        change((draft) => put(entryIn(draft, node), setting, structuredClone(value))),
      remove: (node) =>
        change((draft) => {
          // This call throws if there is no such node.
          entryIn(draft, node)
          const links = currentLinks()
          const { nodes } = graphIn(draft, type)
          for (const [name, entry] of Object.entries(nodes))
            links.redirect(entry, name, ({ source, holder, input, isInText }) => {
              if (source !== node) return undefined
              if (isInText) return 0
              restore(holder, holder === entry ? name : '', input)
              return undefined
            })
          put(nodes, node, undefined)
          if (type !== undefined) return
          if (links.sourceOf(draft.output) === node) put(draft, 'output', undefined)
          for (const [name, source] of Object.entries(draft.outputs ?? {}))
            if (links.sourceOf(source) === node) nameOutput(draft, name, undefined)
        }),
      rename(node, name) {
        const links = currentLinks()
        change((draft) => renameNode(links, draft, node, name))
        if (links.isNode(node)) moveRememberedValues(node, type, name)
      },
      bypass(node) {
        entryIn(file, node)
        change((draft) => bypassNode(currentLinks(), draft, node))
      },
      group(nodes, groupOptions = {}) {
        checkOptionNames('group', groupOptions, ['name', 'dimensions'])
        const { draft, name } = groupNodes(currentLinks(), nodes, { ...groupOptions, ...options })
        change(() => {}, draft)
        for (const node of new Set(nodes)) moveRememberedValues(node, name, node)
        return name
      },
      dependencies(node) {
        entryIn(file, node)
        return currentLinks().dependenciesOf(node)
      },
      setOutput: (source, name) =>
        change((draft) => {
          if (type === undefined)
            return name === undefined
              ? put(draft, 'output', source)
              : nameOutput(draft, name, source)
          const { outputs } = graphIn(draft, type) as TypeJSON
          return put(outputs, name ?? Object.keys(outputs)[0], source)
        }),
    }
  }

  if (json !== undefined) change(() => {}, json)
  return {
    ...scope(),
    define: (name, definition) =>
      change((draft) =>
        put(draft, 'types', { ...draft.types, [name]: structuredClone(definition) }),
      ),
    open: (type) => scope(checkChoice('composite type', type, Object.keys(file.types ?? {}))),
    setParam: (name, param) =>
      change((draft) => put(draft, 'params', { ...draft.params, [name]: { ...param } })),
    field: <Kind extends FieldKind>(output?: string) =>
      loadGraph(file, types, { ...options, output }) as Field<FieldKind> as Field<Kind>,
    toJSON: () => structuredClone(file),
  }
}

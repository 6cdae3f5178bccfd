/**
 * Finds and changes the links in the data of a graph file. A link is a reference, `node` or
 * `node.output`, in an input, in a list, in a node that is written in place, or in a formula's text.
 */

import { isPlainObject } from '../../base/checks.ts'
import { InputError, show } from '../../base/errors.ts'
import type { PortType } from '../composite.ts'
import { type NodeType, takesField } from '../field.ts'
import { isTextual, nameOfKey, type Replacement, type TextualType } from '../textual.ts'
import type { GraphJSON, NodesJSON, TypeJSON } from './save.ts'

/** A node as a file holds it. */
export type Entry = NodesJSON[string]

export interface Link {
  /** The link as it is written. */
  readonly reference: string
  /** The node, param or input of the type that the reference names. */
  readonly source: string
  /** The entry that holds the link: a named node, or one that is written in place inside it. */
  readonly holder: Entry
  /** The holder's input, or `text` for a name in a formula. */
  readonly input: string
  readonly isInText: boolean
}

/** Returns what is to take the link's place, or undefined to leave it. */
export type Redirection = (link: Pick<Link, 'reference' | 'source'>) => Replacement | undefined

/** The value that a required input of each type starts with. */
const BLANKS = { scalar: 0, vec2: [0, 0], vec3: [0, 0, 0], vec4: [0, 0, 0, 0], color: [0, 0, 0, 1] }
const PORT_TYPE_OF_KIND = {
  any: 'scalar',
  scalar: 'scalar',
  vector: 'vec2',
  color: 'color',
} as const

/** Sets a key, or deletes it if the value is undefined. Unlike assignment, it treats `__proto__` as any other key. */
export const put = (target: object, key: string, value: unknown): unknown =>
  value === undefined
    ? Reflect.deleteProperty(target, key)
    : Object.defineProperty(target, key, {
        value,
        enumerable: true,
        writable: true,
        configurable: true,
      })

/** The graph inside a composite type, or the document's own if `type` is undefined. */
export const graphIn = (file: GraphJSON, type: string | undefined): GraphJSON | TypeJSON =>
  type === undefined ? file : (file.types?.[type] as TypeJSON)

/** Returns a composite type that the document defines, or undefined if it has none of that name. */
export const ownType = (file: GraphJSON, type: string): TypeJSON | undefined =>
  file.types && Object.hasOwn(file.types, type) ? file.types[type] : undefined

/**
 * Returns the inputs and options of a type that can be linked. A required one maps to its starting
 * value, and the others to undefined.
 */
export function inputsOfType(
  file: GraphJSON,
  types: ReadonlyMap<string, NodeType>,
  type: string,
): Map<string, unknown> {
  const start = (isOptional?: boolean, portType: PortType = 'scalar'): unknown =>
    isOptional ? undefined : BLANKS[portType]
  const composite = ownType(file, type)
  if (composite)
    return new Map(
      Object.entries(composite.inputs ?? {}).map(([name, port]) => [
        name,
        start(port.default !== undefined, port.type),
      ]),
    )
  const { inputs = [], options = {} } = types.get(type) ?? {}
  const starts = new Map(
    inputs.map(({ name, kind, optional }) => [name, start(optional, PORT_TYPE_OF_KIND[kind])]),
  )
  for (const [name, spec] of Object.entries(options))
    if (takesField(spec)) starts.set(name, undefined)
  return starts
}

/** Formats a replacement as it is written outside a formula. */
const written = (replacement: Replacement): string | number =>
  typeof replacement === 'object' ? `${replacement.node}.${replacement.output}` : replacement

/**
 * The links of one graph of a valid document. Names always mean what they do in `file`, even while
 * `redirect` is changing a draft in which they mean something else.
 */
export class GraphLinks {
  readonly file: GraphJSON
  readonly types: ReadonlyMap<string, NodeType>
  /** The composite type whose graph this is, or undefined for the document's own. */
  readonly type: string | undefined
  readonly nodes: NodesJSON
  /** The document's params, or the composite type's inputs. */
  readonly declared: Readonly<Record<string, unknown>>

  constructor(file: GraphJSON, types: ReadonlyMap<string, NodeType>, type: string | undefined) {
    this.file = file
    this.types = types
    this.type = type
    this.nodes = graphIn(file, type).nodes ?? {}
    this.declared = (type === undefined ? file.params : ownType(file, type)?.inputs) ?? {}
  }

  isNode(name: string): boolean {
    return Object.hasOwn(this.nodes, name)
  }

  has(name: string): boolean {
    return this.isNode(name) || Object.hasOwn(this.declared, name)
  }

  checkFree(name: string): void {
    if (this.has(name)) throw new InputError(`The name ${show(name)} is taken. Choose another.`)
  }

  /** The name in a reference, without any output. Undefined if the value is not a reference. */
  sourceOf(value: unknown): string | undefined {
    if (typeof value !== 'string') return undefined
    return [value, value.replace(/\.[^.]*$/, '')].find((name) => this.has(name))
  }

  /** The reference, split into its node and its output if it names one. */
  parse(reference: string): Exclude<Replacement, number> {
    const node = this.sourceOf(reference) ?? reference
    return node === reference ? node : { node, output: reference.slice(node.length + 1) }
  }

  /** The references that the graph's outputs hold, the main one first. */
  outputs(): string[] {
    const main = this.type === undefined ? this.file.output : undefined
    const named = Object.values(graphIn(this.file, this.type).outputs ?? {})
    return [main, ...named].filter((reference) => typeof reference === 'string')
  }

  /** The links into a node, in the order of its inputs. */
  into(node: string): Link[] {
    const links: Link[] = []
    this.redirect(this.nodes[node], node, (link) => void links.push(link))
    return links
  }

  /** The nodes that a node reads, directly or not, each after those that it reads in turn. */
  dependenciesOf(node: string): string[] {
    const found = new Set<string>()
    const visit = (name: string): void => {
      for (const { source } of this.into(name)) {
        if (found.has(source) || !this.isNode(source)) continue
        visit(source)
        found.add(source)
      }
    }
    visit(node)
    return [...found]
  }

  /**
   * Changes the links of one entry in place. `newNames` are about to be added to the graph: a
   * formula that uses one as a built-in word, such as `x`, is respelt so as to keep its meaning.
   */
  redirect(
    entry: Entry,
    name: string | undefined,
    to: (link: Link) => Replacement | undefined,
    newNames: readonly string[] = [],
  ): void {
    const textType = this.textTypeOf(entry, name)
    if (textType) {
      const replacements = new Map<string, Replacement | undefined>()
      for (const input of textType.inputs) {
        const reference = nameOfKey(input.name)
        const source = this.sourceOf(reference) as string
        const link = { reference, source, holder: entry, input: 'text', isInText: true }
        replacements.set(reference, to(link))
      }
      const text = textType.rewrite((old) => replacements.get(old) ?? old, new Set(newNames))
      if (entry.text !== undefined) entry.text = text
      const intended = [...replacements].map(([old, other]) => `${written(other ?? old)}`)
      this.checkSwizzles(entry, name, intended, newNames)
    }
    const follow = (container: object, key: string, input: string): void => {
      const value = (container as Record<string, unknown>)[key]
      const source = this.sourceOf(value)
      if (source !== undefined) {
        const reference = value as string
        const replacement = to({ reference, source, holder: entry, input, isInText: false })
        if (replacement !== undefined) put(container, key, written(replacement))
      } else if (Array.isArray(value))
        for (const index of value.keys()) follow(value, `${index}`, input)
      else if (isPlainObject(value)) this.redirect(value as Entry, undefined, to, newNames)
    }
    for (const input of inputsOfType(this.file, this.types, entry.type).keys())
      follow(entry, input, input)
  }

  /** Changes every link and output of this graph in a draft of the document. */
  redirectAll(draft: GraphJSON, to: Redirection, newNames: readonly string[] = []): void {
    const graph = graphIn(draft, this.type)
    for (const [name, entry] of Object.entries(graph.nodes ?? {}))
      this.redirect(entry, name, to, newNames)
    const follow = (container: object, key: string): void => {
      const value = (container as Record<string, unknown>)[key]
      const source = this.sourceOf(value)
      if (source !== undefined) {
        const replacement = to({ reference: value as string, source })
        if (replacement !== undefined) put(container, key, written(replacement))
      } else if (isPlainObject(value)) this.redirect(value as Entry, undefined, to, newNames)
    }
    const { outputs = {} } = graph
    for (const key of Object.keys(outputs)) follow(outputs, key)
    if (this.type === undefined) follow(draft, 'output')
  }

  /** Refuses a rewritten formula in which a swizzle, such as `v.x`, now reads as a name. */
  private checkSwizzles(
    entry: Entry,
    ownName: string | undefined,
    intended: readonly string[],
    newNames: readonly string[],
  ): void {
    const { inputs = [] } = this.textTypeOf(entry, ownName, [...intended, ...newNames]) ?? {}
    const stray = inputs.map(({ name }) => nameOfKey(name)).find((name) => !intended.includes(name))
    if (stray !== undefined)
      throw new InputError(
        `In the formula ${show(entry.text)}, ${show(stray)} would no longer pick components, but name a node or an output. Use other names.`,
      )
  }

  /** The type that a formula's text gives it. Undefined for any other node. */
  private textTypeOf(
    entry: Entry,
    ownName: string | undefined,
    moreNames: readonly string[] = [],
  ): TextualType | undefined {
    const general = this.types.get(entry.type)
    if (!isTextual(general) || ownType(this.file, entry.type)) return undefined
    const has = (name: string): boolean => {
      if (moreNames.includes(name)) return true
      if (this.has(name)) return name !== ownName
      const reference = this.parse(name)
      if (typeof reference === 'string' || !this.isNode(reference.node)) return false
      const composite = ownType(this.file, this.nodes[reference.node].type)
      return Object.hasOwn(composite?.outputs ?? {}, reference.output)
    }
    return general.forText(entry.text ?? general.options.text.default, { has, names: [] })
  }
}

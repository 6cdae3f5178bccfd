/** Edits the data of a graph file, one checked step at a time. */

import { InputError, show } from '../../compiler/errors.ts'
import type { Port } from '../composite.ts'
import type { Field, FieldKind, NodeType } from '../field.ts'
import { takesField } from '../field.ts'
import type { Pixels } from '../pixels.ts'
import { isTextual, nameOfKey, type TextualType } from '../textual.ts'
import { checkChoice, isPlainObject } from '../validate.ts'
import { loadGraph } from './load.ts'
import { FORMAT, type GraphJSON, type NodesJSON, type TypeJSON } from './save.ts'

/** One graph of a document. A step that would make the document invalid throws, and changes nothing. */
export interface GraphScope {
  /** Gives the new node's name. Inputs that are left out start at 0. */
  add(
    type: string,
    settings?: Readonly<Record<string, unknown>> & { readonly name?: string },
  ): string
  /** `source` names a node, a param, an input of the type, or `node.output`. */
  link(source: string, node: string, input: string): void
  /** The input goes back to the value that it had before it was linked. */
  unlink(node: string, input: string): void
  /** `undefined` puts back the default. */
  set(node: string, setting: string, value: unknown): void
  /** Unlinks whatever it fed. */
  remove(node: string): void
  /** The nodes that it needs, each after its own. */
  dependencies(node: string): string[]
  /** `name` picks among the outputs of a composite type. At the top, it sets a named output, which `undefined` removes. */
  setOutput(source: string | undefined, name?: string): void
}

export interface GraphEditor extends GraphScope {
  /** Adds or replaces a composite type. */
  define(name: string, definition: TypeJSON): void
  /** The graph inside a composite type. */
  open(type: string): GraphScope
  /** Adds or replaces a param. */
  setParam(name: string, param: NonNullable<GraphJSON['params']>[string]): void
  field<Kind extends FieldKind = 'scalar'>(node?: string): Field<Kind>
  toJSON(): GraphJSON
}

type Blank = Pick<Port, 'type'>
const BLANKS = { scalar: 0, vec2: [0, 0], vec3: [0, 0, 0], vec4: [0, 0, 0, 0], color: [0, 0, 0, 1] }

/** Unlike assignment, this treats `__proto__` as any other name. */
const put = (target: object, key: string, value: unknown): unknown =>
  value === undefined
    ? Reflect.deleteProperty(target, key)
    : Object.defineProperty(target, key, {
        value,
        enumerable: true,
        writable: true,
        configurable: true,
      })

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
  const unlinked = new Map<string, unknown>()

  function change(edit: (draft: GraphJSON) => unknown, start = file): void {
    const draft = structuredClone(start)
    edit(draft)
    // A document may have no output yet.
    loadGraph(draft, types, {
      ...options,
      output: draft?.output === undefined ? { type: 'time' } : undefined,
    })
    file = draft
  }

  /** The inputs of a type, and for each the value that it starts at if it must have one. */
  function inputsOf(type: string): Map<string, unknown> {
    const own =
      file.types && Object.hasOwn(file.types, type)
        ? Object.entries(file.types[type].inputs ?? {})
        : undefined
    const blank = ({ type = 'scalar' }: Blank): unknown => BLANKS[type]
    if (own)
      return new Map(
        own.map(([name, port]) => [name, port.default === undefined ? blank(port) : undefined]),
      )
    const { inputs = [], options = {} } = types.get(type) ?? {}
    const numeric = Object.entries(options).filter(([, spec]) => takesField(spec))
    return new Map([
      ...inputs.map(
        ({ name, kind, optional }) =>
          [
            name,
            optional
              ? undefined
              : blank({ type: kind === 'vector' ? 'vec2' : kind === 'color' ? kind : undefined }),
          ] as const,
      ),
      ...numeric.map(([name]) => [name, undefined] as const),
    ])
  }

  function scope(type?: string): GraphScope {
    const graphIn = (draft: GraphJSON): { nodes: NodesJSON } =>
      type === undefined ? draft : (draft.types?.[type] as TypeJSON)
    const entryIn = (draft: GraphJSON, node: string): NodesJSON[string] =>
      graphIn(draft).nodes[checkChoice('node', node, Object.keys(graphIn(draft).nodes))]
    const keyOf = (node: string, input: string): string => JSON.stringify([type, node, input])
    const restore = (entry: NodesJSON[string], node: string, input: string): unknown =>
      put(entry, input, unlinked.get(keyOf(node, input)) ?? inputsOf(entry.type).get(input))

    /** The node that a reference names, with or without an output. */
    function nodeOf(reference: unknown): string | undefined {
      if (typeof reference !== 'string') return undefined
      return [reference, reference.replace(/\.[^.]*$/, '')].find((name) =>
        Object.hasOwn(graphIn(file).nodes, name),
      )
    }

    /** The type that an entry's text gives it, if it has one. */
    function textTypeOf(entry: NodesJSON[string], self?: string): TextualType | undefined {
      const general = types.get(entry.type)
      if (!isTextual(general) || Object.hasOwn(file.types ?? {}, entry.type)) return undefined
      const { nodes } = graphIn(file)
      const declared = type === undefined ? file.params : file.types?.[type].inputs
      function has(name: string): boolean {
        const node = nodeOf(name)
        if (node === undefined) return Object.hasOwn(declared ?? {}, name)
        const outputs = file.types?.[nodes[node].type]?.outputs ?? {}
        return (
          name !== self && (node === name || Object.hasOwn(outputs, name.slice(node.length + 1)))
        )
      }
      return general.forText(entry.text ?? general.options.text.default, { has, names: [] })
    }

    /** Visits each link of an entry, and of the nodes written in place inside it. A text's links are all called `text`. */
    function eachLink(
      entry: NodesJSON[string],
      visit: (source: string, holder: NodesJSON[string], input: string) => unknown,
      self?: string,
    ): void {
      const read = textTypeOf(entry, self)?.inputs.map(({ name }) => nodeOf(nameOfKey(name)))
      for (const source of new Set(read)) if (source !== undefined) visit(source, entry, 'text')
      for (const input of inputsOf(entry.type).keys()) {
        const value = entry[input]
        const source = nodeOf(value)
        if (source !== undefined) visit(source, entry, input)
        else if (isPlainObject(value)) eachLink(value as NodesJSON[string], visit)
        else if (Array.isArray(value))
          for (const part of value) if (nodeOf(part)) visit(nodeOf(part) as string, entry, input)
      }
    }

    return {
      add(nodeType, { name: wanted, ...settings } = {}) {
        const isTaken = (name: string): boolean =>
          Object.hasOwn({ ...graphIn(file).nodes, ...(type === undefined && file.params) }, name)
        if (wanted !== undefined && isTaken(wanted))
          throw new InputError(`The name ${show(wanted)} is taken. Choose another.`)
        let name = wanted ?? nodeType
        for (let count = 2; isTaken(name); count++) name = `${nodeType}${count}`
        const blanks = [...inputsOf(nodeType)].filter(([, value]) => value !== undefined)
        change((draft) =>
          put(
            graphIn(draft).nodes,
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
        if (typeof entry[input] !== 'string') unlinked.set(keyOf(node, input), entry[input])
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
          entryIn(draft, node)
          const { nodes } = graphIn(draft)
          for (const [name, entry] of Object.entries(nodes)) {
            const unlink = (source: string, holder: NodesJSON[string], input: string): unknown => {
              if (source !== node) return undefined
              const self = holder === entry ? name : ''
              const text = textTypeOf(holder, self)?.rewrite((other) =>
                nodeOf(other) === node ? 0 : other,
              )
              return text === undefined ? restore(holder, self, input) : put(holder, input, text)
            }
            eachLink(entry, unlink, name)
          }
          put(nodes, node, undefined)
          if (type !== undefined) return
          if (nodeOf(draft.output) === node) put(draft, 'output', undefined)
          for (const [name, source] of Object.entries(draft.outputs ?? {}))
            if (nodeOf(source) === node) nameOutput(draft, name, undefined)
        }),
      dependencies(node) {
        const found = new Set<string>()
        const visit = (name: string): void =>
          eachLink(
            entryIn(file, name),
            (source) => {
              if (!found.has(source)) visit(source)
              found.add(source)
            },
            name,
          )
        visit(node)
        return [...found]
      },
      setOutput: (source, name) =>
        change((draft) => {
          if (type === undefined)
            return name === undefined
              ? put(draft, 'output', source)
              : nameOutput(draft, name, source)
          const { outputs } = graphIn(draft) as TypeJSON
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

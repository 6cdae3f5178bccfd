/**
 * Helpers that read a graph file's data. They accept a graph that does not load, since the editor
 * must still show it.
 */
import {
  type Field,
  type FieldKind,
  fromJSON,
  type GraphJSON,
  type NodeTypeInfo,
  nodeTypes,
} from 'noiseloom'
import * as compat from 'noiseloom/compat'
import { readImage, readStandIn } from './images.ts'

export type AnyField = Field<FieldKind>
/** A node as a graph file holds it: its type and its settings. */
export type Entry = GraphJSON['nodes'][string]
export type Option = NodeTypeInfo['options'][string]
/** The group (composite type) that is open, or undefined for the file's own graph. */
export type Scope = string | undefined

/** Identifies a node anywhere in a document. */
export type NodeAddress = readonly [scope: Scope, node: string]

/** The options with which the studio loads every graph. */
export const LOAD_OPTIONS = { nodes: compat, readImage }
export const BUILT_IN = new Map(nodeTypes(LOAD_OPTIONS).map((type) => [type.name, type]))
/** What the card of a group's input says of itself. No node has this type. */
const GROUP_INPUT: NodeTypeInfo = {
  name: 'input',
  description: 'An input of this group.',
  inputs: [],
  options: {},
}
const CARD_TYPES = new Map(BUILT_IN).set(GROUP_INPUT.name, GROUP_INPUT)
export const DEFAULT_BOUNDS = [0, 0, 4, 4] as const

export const fieldOf = (graph: GraphJSON, output?: string): AnyField =>
  fromJSON<FieldKind>(graph, { ...LOAD_OPTIONS, output })

/** The field with one-pixel stand-ins for its images, which makes it quick to save and compare. */
export const fieldWithoutImages = (graph: GraphJSON, output?: string): AnyField =>
  fromJSON<FieldKind>(graph, { ...LOAD_OPTIONS, readImage: readStandIn, output })

export const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value)

/** Whether a value is a list of rows that each begin with a number, as a curve's points do. */
export const isRows = (value: unknown): value is unknown[][] =>
  Array.isArray(value) &&
  value.length > 0 &&
  value.every((row) => Array.isArray(row) && typeof row[0] === 'number')

/** Reads an own property only, so that a node may be called `constructor`. */
export const getOwn = <T>(
  object: Readonly<Record<string, T>> | undefined,
  key: string,
): T | undefined => (isObject(object) && Object.hasOwn(object, key) ? object[key] : undefined)

/** Sets an own property. Unlike assignment, it lets a node be called `__proto__`. */
export const setOwn = (object: object, key: string, value: unknown): unknown =>
  Object.defineProperty(object, key, {
    value,
    enumerable: true,
    writable: true,
    configurable: true,
  })

export const nodesIn = (graph: GraphJSON, scope: Scope): GraphJSON['nodes'] =>
  (scope === undefined ? graph.nodes : getOwn(graph.types, scope)?.nodes) ?? {}

/** Everything that has a card in a scope: its nodes, and the params or the open group's inputs. */
export function entriesIn(graph: GraphJSON, scope: Scope): Map<string, Entry> {
  const given = scope === undefined ? graph.params : getOwn(graph.types, scope)?.inputs
  const declared = Object.entries(given ?? {}).map(([name, about]): [string, Entry] => [
    name,
    scope === undefined ? { ...(about as object), type: 'param' } : { type: GROUP_INPUT.name },
  ])
  return new Map([...declared, ...Object.entries(nodesIn(graph, scope))])
}

/** Every node of the document, including those inside groups. */
export const allEntriesOf = (graph: GraphJSON): Entry[] =>
  [graph, ...Object.values(graph.types ?? {})].flatMap(({ nodes }) => Object.values(nodes))

/** The references that a scope's outputs hold, the main one first. */
export const outputsIn = (graph: GraphJSON, scope: Scope): string[] =>
  scope === undefined
    ? [graph.output, ...Object.values(graph.outputs ?? {})]
    : Object.values(getOwn(graph.types, scope)?.outputs ?? {})

/** A copy of the graph in which no simulation's grid is finer than `resolution`. */
export function coarsened(graph: GraphJSON, resolution: number): GraphJSON {
  const draft = structuredClone(graph)
  for (const entry of allEntriesOf(draft))
    for (const [key, { hints }] of Object.entries(infoOf(draft, entry.type).options))
      if (hints?.role === 'resolution' && !(Number(entry[key]) < resolution))
        entry[key] = resolution
  return draft
}

/** What a type's record tells an editor. A group has no hints, even if it hides a built-in type of its name. */
export const hintsOf = (graph: GraphJSON, type: string): NonNullable<NodeTypeInfo['hints']> =>
  (getOwn(graph.types, type) ? undefined : BUILT_IN.get(type)?.hints) ?? {}

/** Whether this is the type that `entriesIn` gives to params. */
export const isParamType = (type: string): boolean => !!BUILT_IN.get(type)?.hints?.isParam

/** What a type takes, whether it is built in, a group, or unknown. */
export function infoOf(graph: GraphJSON, name: string): NodeTypeInfo {
  const type = getOwn(graph.types, name)
  if (!type) return CARD_TYPES.get(name) ?? { name, description: '', inputs: [], options: {} }
  const outputs = Object.keys(type.outputs)
  return {
    name,
    description: `${type.description ?? 'A group of nodes.'}`,
    inputs: Object.entries(type.inputs ?? {}).map(([key, port]) => ({
      name: key,
      kind:
        port?.type === 'color' ? 'color' : `${port?.type}`.startsWith('vec') ? 'vector' : 'scalar',
      optional: port?.default !== undefined,
      description: `${port?.description ?? ''}`,
    })),
    options:
      outputs.length > 1
        ? {
            output: { default: outputs[0], choices: outputs, description: 'Which of its outputs.' },
          }
        : {},
  }
}

/**
 * The outputs of a group that has several, each of which gets a connector on its card. Empty for
 * any other node.
 */
export function outletsOf(graph: GraphJSON, entry?: Pick<Entry, 'type'>): string[] {
  const names = Object.keys(getOwn(graph.types, entry?.type ?? '')?.outputs ?? {})
  return names.length > 1 ? names : []
}

/** The inputs and options that another node can feed. */
export function portsOf(graph: GraphJSON, type: string): string[] {
  const { inputs, options } = infoOf(graph, type)
  return [
    ...inputs.map(({ name }) => name),
    ...Object.keys(options).filter((key) => options[key].takesField),
  ]
}

/** Returns `wanted`, or if that is taken, the same name with a number at its end. */
export function freeName(wanted: string, isTaken: (name: string) => boolean): string {
  const stem = wanted.replace(/\d+$/, '') || 'node'
  let name = wanted
  for (let count = 2; isTaken(name); count++) name = stem + count
  return name
}

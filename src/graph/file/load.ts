/**
 * Reads the data of a graph file into a field. `text` parses and keeps positions for errors, this file
 * checks the format, params and composite types, and `scope` builds each node through its record, so
 * a file is checked as code is. `save` goes the other way. The node types are handed in.
 */

import { checkOptionNames, suggest } from '../../base/checks.ts'
import { show } from '../../base/errors.ts'
import { checkBounds } from '../bounds.ts'
import { compositeType, type Port, portNode } from '../composite.ts'
import { createNode } from '../define.ts'
import { isNode, type Node, type NodeType } from '../field.ts'
import { withLengths, withOutputs } from '../outputs.ts'
import { PARAM } from '../params.ts'
import { at, DocumentError, objectAt, type Path, unquoted } from './errors.ts'
import { FORMAT } from './save.ts'
import { type Library, loadScope } from './scope.ts'

/** The limit on types within types, which are loaded by recursion. */
const MAX_NESTED_TYPES = 64

function checkFormat(format: unknown): void {
  if (format === FORMAT) return
  throw new DocumentError(
    ['format'],
    typeof format === 'number' && format > FORMAT
      ? `This file has format ${format}, and this noiseloom reads up to ${FORMAT}. Upgrade noiseloom.`
      : `A graph file needs "format": ${FORMAT}. ${format === undefined ? 'Add it' : `Found ${show(format)}`}.`,
  )
}

function loadParams(section: unknown): Map<string, Node> {
  const entries = Object.entries(objectAt(['params'], section, '{ "height": { "value": 1 } }'))
  return new Map(
    entries.map(([name, entry]) => {
      const path = ['params', name]
      const isBare = typeof unquoted(entry) === 'number'
      const declaration = isBare ? { value: entry } : objectAt(path, entry, '{ "value": 1 }')
      const args = Object.fromEntries(
        Object.entries(declaration).map(([key, x]) => [key, unquoted(x)]),
      )
      return [name, at(path, () => createNode(PARAM, { ...args, name }))]
    }),
  )
}

function loadType(name: string, entry: unknown, library: Library): NodeType {
  const typePath = ['types', name]
  const definition = objectAt(
    typePath,
    entry,
    '{ "inputs": { … }, "nodes": { … }, "outputs": { … } }',
  )
  at(typePath, () =>
    checkOptionNames(`The type ${show(name)}`, definition, [
      'description',
      'inputs',
      'nodes',
      'outputs',
    ]),
  )
  const section = (key: string, example: string): [string, unknown][] =>
    Object.entries(objectAt([...typePath, key], definition[key] ?? {}, example))
  const ports = new Map(
    section('inputs', '{ "amount": { "default": 1 } }').map(([key, port]) => {
      const written = objectAt([...typePath, 'inputs', key], port, '{ "type": "vec2" }')
      return [
        key,
        { ...written, ...('default' in written && { default: unquoted(written.default) }) } as Port,
      ]
    }),
  )
  const inputs = new Map(
    [...ports].map(([key, port]) => [
      key,
      at([...typePath, 'inputs', key], () => portNode(key, port)),
    ]),
  )
  const resolve = loadScope(definition.nodes ?? {}, [...typePath, 'nodes'], inputs, library)
  const outputs = section('outputs', '{ "height": "land" }').map(([key, value]) => {
    const path = [...typePath, 'outputs', key]
    return [key, nodeAt(path, resolve(value, path))] as const
  })
  return at(typePath, () =>
    compositeType(
      name,
      typeof definition.description === 'string' ? definition.description : '',
      ports,
      new Map(outputs),
    ),
  )
}

function nodeAt(path: Path, value: unknown): Node {
  if (isNode(value)) return value
  throw new DocumentError(
    path,
    `Expected the name of a node. ${value === undefined ? 'It is missing' : `Found ${show(value)}`}.`,
  )
}

export interface LoadOptions extends Pick<Library, 'readImage'> {
  /** The node to return, in place of the file's output. */
  readonly output?: unknown
}

/**
 * Loads a file's composite types, and returns a lookup of all types. A file's own type hides a
 * built-in one of the same name, so that new built-in types break no file.
 */
function libraryOf(
  section: unknown,
  builtIn: ReadonlyMap<string, NodeType>,
  { readImage }: LoadOptions,
): Library {
  const entries = new Map(Object.entries(objectAt(['types'], section, '{ "ridges": { … } }')))
  const loaded = new Map<string, NodeType>()
  const unfinished: string[] = []
  function typeOf(name: unknown, path: Path): NodeType {
    const type = entries.has(name as string)
      ? ownType(name as string, path)
      : builtIn.get(name as string)
    if (type) return type
    const problem =
      name === undefined ? 'The node has no "type"' : `There is no node type ${show(name)}`
    const remedy =
      name === PARAM.name
        ? 'Declare params under "params".'
        : suggest(show(name).replaceAll('"', ''), [...entries.keys(), ...builtIn.keys()])
    throw new DocumentError(path, `${problem}. ${remedy}`)
  }
  function ownType(name: string, path: Path): NodeType {
    if (unfinished.includes(name)) {
      const chain = [...unfinished.slice(unfinished.indexOf(name)), name].join(' → ')
      throw new DocumentError(
        path,
        `The type ${show(name)} contains itself: ${chain}. Remove one of those nodes.`,
      )
    }
    if (unfinished.push(name) > MAX_NESTED_TYPES)
      throw new DocumentError(
        path,
        `Types nest over ${MAX_NESTED_TYPES} deep here. Nest them less.`,
      )
    const type = loaded.get(name) ?? loadType(name, entries.get(name), library)
    unfinished.pop()
    loaded.set(name, type)
    return type
  }
  const library = { typeOf, readImage }
  for (const name of entries.keys()) ownType(name, ['types', name])
  return library
}

/**
 * Checks the data of a graph file, and returns its output, with any named outputs, lengths and bounds
 * attached.
 */
export function loadGraph(
  json: unknown,
  types: ReadonlyMap<string, NodeType>,
  options: LoadOptions = {},
): Node {
  const file = objectAt([], json, '{ "format": 1, "nodes": { … }, "output": "…" }')
  checkFormat(unquoted(file.format))
  at([], () =>
    checkOptionNames('A graph file', file, [
      'format',
      'types',
      'params',
      'nodes',
      'output',
      'outputs',
      'lengths',
      'bounds',
      'editor',
      '$schema',
    ]),
  )
  const resolve = loadScope(
    file.nodes,
    ['nodes'],
    loadParams(file.params ?? {}),
    libraryOf(file.types ?? {}, types, options),
  )
  const path = options.output === undefined ? ['output'] : []
  const main = nodeAt(path, resolve(options.output ?? file.output, path))
  const outputs = Object.entries(
    objectAt(['outputs'], file.outputs ?? {}, '{ "height": "land" }'),
  ).map(([name, value]) => [name, nodeAt(['outputs', name], resolve(value, ['outputs', name]))])
  const named =
    outputs.length > 0
      ? at(['outputs'], () => withOutputs(main, Object.fromEntries(outputs)))
      : main
  const whole =
    file.lengths === undefined ? named : at(['lengths'], () => withLengths(named, file.lengths))
  // A caller who asks for one node does not get the file's named outputs.
  const output = options.output === undefined ? whole : main
  const { bounds } = file
  return bounds === undefined
    ? output
    : Object.freeze({ ...output, bounds: at(['bounds'], () => checkBounds(unquoted(bounds))) })
}

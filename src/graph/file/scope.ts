/** Builds the nodes of one graph: a file's own, or that of a composite type. */

import { checkOptionNames, isPlainObject, suggest } from '../../base/checks.ts'
import { show } from '../../base/errors.ts'
import { isComposite, MOST_NODES } from '../composite.ts'
import { createNode, MAX_DEPTH } from '../define.ts'
import type { Node, NodeType } from '../field.ts'
import { isNumeric, labelOf } from '../field.ts'
import { takesPixels } from '../pixels.ts'
import { isTextual, nameOfKey, type TextualType } from '../textual.ts'
import { at, DocumentError, objectAt, type Path, unquoted } from './errors.ts'

/** What a graph needs from outside itself: node types, and images. */
export interface Library {
  /** Returns the node type of this name, or throws an error at `path`. */
  typeOf(name: unknown, path: Path): NodeType
  /** Returns the pixels of an image file that a node names. */
  readImage?(name: string): unknown
}

/**
 * Builds and checks every node in `section`, used or not. `declared` holds the params or ports that
 * they may read. Returns a function that resolves an input, as a file writes it, to a node or a
 * number.
 */
export function loadScope(
  section: unknown,
  sectionPath: Path,
  declared: ReadonlyMap<string, Node>,
  library: Library,
): (value: unknown, path: Path) => unknown {
  const entries = new Map(
    Object.entries(objectAt(sectionPath, section, '{ "base": { "type": "simplex" } }')),
  )
  if (entries.size > MOST_NODES)
    throw new DocumentError(
      sectionPath,
      `There are ${entries.size} nodes, and the limit is ${MOST_NODES}. Make a type of what repeats.`,
    )
  const built = new Map(declared)
  const unfinished = new Set<string>()
  const clash = [...entries.keys()].find((name) => declared.has(name))
  if (clash !== undefined)
    throw new DocumentError(
      [...sectionPath, clash],
      'A param or an input has this name too. Rename one.',
    )

  /** Converts an argument from its form in a file to the value that `createNode` takes. */
  function argumentOf(
    type: NodeType,
    key: string,
    value: unknown,
    path: Path,
    depth: number,
  ): unknown {
    const option = Object.hasOwn(type.options, key) ? type.options[key] : undefined
    const input = type.inputs.find(({ name }) => name === key)
    const { readImage } = library
    if (takesPixels(option) && typeof value === 'string' && readImage)
      return at(path, () => readImage(value))
    if (option?.data) return unquoted(value)
    // A short list is shorthand for an `rgba` or `vector` node.
    if (input && Array.isArray(value) && value.length >= 2 && value.length <= 4) {
      const [name, parts] =
        input.kind === 'color'
          ? ['rgba', ['red', 'green', 'blue', 'alpha']]
          : ['vector', [...'xyzw']]
      return build(
        { type: name, ...Object.fromEntries(value.map((part, index) => [parts[index], part])) },
        path,
        depth,
      )
    }
    return (option ? isNumeric(option) : input) ? resolve(value, path, depth) : value
  }

  function build(entry: unknown, path: Path, depth: number, name?: string): Node {
    if (depth > MAX_DEPTH)
      throw new DocumentError(
        path,
        `This is in a chain of over ${MAX_DEPTH} nodes. Combine them in groups.`,
      )
    const { type: typeName, ...written } = objectAt(path, entry, '{ "type": "simplex" }')
    const type = library.typeOf(typeName, [...path, 'type'])
    if (isTextual(type)) return buildText(type, written, path, depth, name)
    const args: [string, unknown][] = []
    for (const [key, value] of Object.entries(written))
      args.push([key, argumentOf(type, key, value, [...path, key], depth + 1)])
    return at(path, () =>
      createNode(type, { ...Object.fromEntries(args), ...(name !== undefined && { name }) }),
    )
  }

  /** Builds a formula node, whose inputs are the names that its text uses. */
  function buildText(
    general: TextualType,
    written: Record<string, unknown>,
    path: Path,
    depth: number,
    name?: string,
  ): Node {
    const place = [...path, 'text']
    function has(reference: string): boolean {
      if (entries.has(reference) || declared.has(reference)) return true
      const [, node = '', output] = /^(.*)\.(.*)$/s.exec(reference) ?? []
      const type = entries.has(node) && (resolve(node, place, depth + 1) as Node).type
      return !!type && isComposite(type) && type.outputs.has(output)
    }
    const names = [...entries.keys(), ...declared.keys()].filter((other) => other !== name)
    const { text = general.options.text.default } = written
    at(path, () => checkOptionNames(general.name, written, ['text', 'name']))
    // A node cannot read itself, so one that is called `x` may still use the word.
    const known = { names, has: (other: string) => other !== name && has(other), own: name }
    const type = at(path, () => general.forText(text, known))
    const inputs = type.inputs.map(({ name: key }) => [
      key,
      resolve(nameOfKey(key), place, depth + 1),
    ])
    const node = at(path, () =>
      createNode(type, {
        ...written,
        ...Object.fromEntries(inputs),
        ...(name !== undefined && { name }),
      }),
    )
    if (written.text !== undefined) return node
    const note = `${labelOf(node)} has no text, so it is ${text}. Give it one, such as "text": "a * 2".`
    return Object.freeze({ ...node, notes: Object.freeze([note]) })
  }

  /** Resolves `node.output`, for a node of a composite type. Undefined if there is no such node. */
  function otherOutput(reference: string, path: Path, depth: number): Node | undefined {
    const dot = reference.lastIndexOf('.')
    if (dot < 0 || !entries.has(reference.slice(0, dot))) return undefined
    const { type, args, name } = resolve(reference.slice(0, dot), path, depth) as Node
    if (!isComposite(type))
      throw new DocumentError(path, `A ${type.name} has one output. Write ${show(name)} alone.`)
    const output = reference.slice(dot + 1)
    return at(path, () =>
      output === args.output
        ? (built.get(name as string) as Node)
        : createNode(type, { ...args, name: reference, output }),
    )
  }

  /** Resolves a name, a quoted number or an inline node. Named nodes are built on first use. */
  function resolve(value: unknown, path: Path, depth: number): unknown {
    if (isPlainObject(value)) return build(value, path, depth)
    if (typeof value !== 'string') return value
    if (built.has(value)) return built.get(value)
    if (!entries.has(value)) {
      if (unquoted(value) !== value) return unquoted(value)
      const other = otherOutput(value, path, depth)
      if (other) return built.set(value, other).get(value)
      throw new DocumentError(
        path,
        `There is no node or param ${show(value)}. ${suggest(value, new Set([...entries.keys(), ...declared.keys()]))}`,
      )
    }
    if (unfinished.has(value)) {
      const chain = [...unfinished, value]
      throw new DocumentError(
        path,
        `These nodes feed each other in a cycle: ${chain.slice(chain.indexOf(value)).join(' → ')}. Break one link.`,
      )
    }
    unfinished.add(value)
    built.set(value, build(entries.get(value), [...sectionPath, value], depth, value))
    unfinished.delete(value)
    return built.get(value)
  }

  for (const name of entries.keys()) resolve(name, [...sectionPath, name], 1)
  return (value, path) => resolve(value, path, 1)
}

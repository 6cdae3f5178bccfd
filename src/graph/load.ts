/** Reads the data of a graph file into a field. */
import { InputError, show } from '../compiler/errors.ts'
import { checkBounds } from './bounds.ts'
import { createNode, MAX_DEPTH } from './define.ts'
import { isNode, type Node, type NodeType } from './field.ts'
import { PARAM } from './params.ts'
import { FORMAT } from './save.ts'
import { ArgumentError, checkOptionNames, isPlainObject, suggest } from './validate.ts'

export type Path = readonly string[]

/** A mistake at a known place in a graph file. */
export class DocumentError extends InputError {
  readonly path: Path

  constructor(path: Path, message: string) {
    super(path.length ? `${path.slice(-8).join('.')}: ${message}` : message)
    this.path = path
  }
}

/** Runs `action`, and gives its complaints the place that they concern. */
function at<T>(path: Path, action: () => T): T {
  try {
    return action()
  } catch (error) {
    if (!(error instanceof InputError) || error instanceof DocumentError) throw error
    const key = error instanceof ArgumentError ? error.key : undefined
    throw new DocumentError(key === undefined ? path : [...path, key], error.message)
  }
}

function objectAt(path: Path, value: unknown, example: string): Record<string, unknown> {
  if (isPlainObject(value)) return value
  const found = value === undefined ? 'It is missing' : `Found ${show(value)}`
  throw new DocumentError(path, `Expected an object such as ${example}. ${found}.`)
}

/** Spreadsheets and forms put quotes round numbers. */
function unquoted(value: unknown, depth = 0): unknown {
  if (Array.isArray(value) && depth < 3) return value.map((item) => unquoted(item, depth + 1))
  const isNumber =
    typeof value === 'string' && /^\s*[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?\s*$/i.test(value)
  return isNumber ? Number(value) : value
}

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
      const given = isBare ? { value: entry } : objectAt(path, entry, '{ "value": 1 }')
      const args = Object.fromEntries(Object.entries(given).map(([key, x]) => [key, unquoted(x)]))
      return [name, at(path, () => createNode(PARAM, { ...args, name }))]
    }),
  )
}

/** `wanted` picks a node other than the file's output. Every node is checked, used or not. */
export function loadGraph(
  json: unknown,
  types: ReadonlyMap<string, NodeType>,
  wanted?: string,
): Node {
  const file = objectAt([], json, '{ "format": 1, "nodes": { … }, "output": "…" }')
  checkFormat(unquoted(file.format))
  at([], () =>
    checkOptionNames('A graph file', file, [
      'format',
      'params',
      'nodes',
      'output',
      'bounds',
      '$schema',
    ]),
  )
  const built = loadParams(file.params ?? {})
  const entries = new Map(
    Object.entries(objectAt(['nodes'], file.nodes, '{ "base": { "type": "simplex" } }')),
  )
  const unfinished = new Set<string>()
  for (const name of entries.keys()) {
    if (built.has(name))
      throw new DocumentError(['nodes', name], 'A param has this name too. Rename one.')
  }

  function build(entry: unknown, path: Path, depth: number, name?: string): Node {
    if (depth > MAX_DEPTH) {
      throw new DocumentError(
        path,
        `This is in a chain of over ${MAX_DEPTH} nodes. Combine them in groups.`,
      )
    }
    const { type: typeName, ...given } = objectAt(path, entry, '{ "type": "simplex" }')
    const type = types.get(typeName as string)
    if (!type) {
      const problem =
        typeName === undefined
          ? 'The node has no "type"'
          : `There is no node type ${show(typeName)}`
      const remedy =
        typeName === 'param'
          ? 'Declare params under "params".'
          : suggest(String(show(typeName)).replaceAll('"', ''), types.keys())
      throw new DocumentError([...path, 'type'], `${problem}. ${remedy}`)
    }
    const args: [string, unknown][] = []
    for (const [key, value] of Object.entries(given)) {
      const option = Object.hasOwn(type.options, key) ? type.options[key] : undefined
      const isNumeric = option
        ? !option.choices && typeof option.default !== 'boolean'
        : type.inputs.some((input) => input.name === key)
      args.push([key, isNumeric ? resolve(value, [...path, key], depth + 1) : value])
    }
    return at(path, () =>
      createNode(type, { ...Object.fromEntries(args), ...(name !== undefined && { name }) }),
    )
  }

  function resolve(value: unknown, path: Path, depth: number): unknown {
    if (isPlainObject(value)) return build(value, path, depth)
    if (typeof value !== 'string') return unquoted(value)
    if (built.has(value)) return built.get(value)
    if (!entries.has(value)) {
      if (unquoted(value) !== value) return unquoted(value)
      const remedy = suggest(value, new Set([...entries.keys(), ...built.keys()]))
      throw new DocumentError(path, `There is no node or param ${show(value)}. ${remedy}`)
    }
    if (unfinished.has(value)) {
      const chain = [...unfinished, value]
      const cycle = chain.slice(chain.indexOf(value)).join(' → ')
      throw new DocumentError(
        path,
        `These nodes feed each other in a cycle: ${cycle}. Break one link.`,
      )
    }
    unfinished.add(value)
    built.set(value, build(entries.get(value), ['nodes', value], depth, value))
    unfinished.delete(value)
    return built.get(value)
  }

  for (const name of entries.keys()) resolve(name, ['nodes', name], 1)
  const choice = wanted ?? file.output
  const output = resolve(choice, wanted === undefined ? ['output'] : [], 1)
  if (!isNode(output)) {
    const found = choice === undefined ? 'It is missing' : `Found ${show(choice)}`
    throw new DocumentError(['output'], `Expected the name of the node to show. ${found}.`)
  }
  const { bounds } = file
  if (bounds === undefined) return output
  return Object.freeze({ ...output, bounds: at(['bounds'], () => checkBounds(unquoted(bounds))) })
}

/** Writes a field as a graph file. */

import { checkOptionNames } from '../../base/checks.ts'
import { checkBounds } from '../bounds.ts'
import { checkField } from '../check-arguments.ts'
import { type Composite, isComposite, isPort, type Port } from '../composite.ts'
import { type Bounds, type Field, type FieldKind, isNode, type Node } from '../field.ts'
import { isParam } from '../inputs.ts'
import { programInputs } from '../lower.ts'
import { checkLengths, checkOutputs, type Outputs } from '../outputs.ts'
import { type Pixels, takesPixels } from '../pixels.ts'
import { isTextual, keyOfName } from '../textual.ts'
import { nodesOf } from '../walk.ts'

export const FORMAT = 1

export type NodesJSON = Record<string, { type: string; [argument: string]: unknown }>

export interface TypeJSON {
  description?: string
  inputs?: Record<string, Port>
  nodes: NodesJSON
  outputs: Record<string, string>
}

/** The content of a graph file. */
export interface GraphJSON {
  format: number
  params?: Record<string, { value: number; min?: number; max?: number }>
  types?: Record<string, TypeJSON>
  nodes: NodesJSON
  output: string
  /** The maps that a bake of several writes, by their names. */
  outputs?: Record<string, string>
  /** The outputs that a bake's `scale` multiplies, besides `height`. */
  lengths?: string[]
  bounds?: Bounds
  /** What an editor keeps with the graph. It changes no value. */
  editor?: Record<string, unknown>
}

/** Returns what to write in place of an image, or undefined to write its pixels. */
export type ImageStandIn = (pixels: Pixels) => unknown

interface WriteContext {
  readonly typeNames: ReadonlyMap<unknown, string>
  readonly standIn?: ImageStandIn
}

/** Returns a function that makes names unique, by adding a number to any that is `taken`. */
function namer(taken: Set<string>): (stem: string) => string {
  const counts = new Map<string, number>()
  return (stem) => {
    let name = stem
    while (taken.has(name)) {
      counts.set(stem, (counts.get(stem) ?? 1) + 1)
      name = `${stem}${counts.get(stem)}`
    }
    taken.add(name)
    return name
  }
}

/** Whether a node is declared outside a file's `nodes` section: under `inputs` or `params`. */
const isDeclared = (node: Node): boolean => isPort(node) || isParam(node)

function nodesUnder(outputs: Iterable<Node>): Node[] {
  const found = new Set<Node>()
  for (const output of outputs) nodesOf(output, found)
  return [...found]
}

/**
 * Returns a `nodes` section, and each node's name. Params and ports keep their names, named nodes keep
 * theirs if they are free, and the rest are named after their type.
 */
function writeNodes(
  nodes: readonly Node[],
  { typeNames, standIn }: WriteContext,
  reserved: Iterable<string> = [],
): [NodesJSON, Map<Node, string>] {
  const names = new Map(nodes.filter(isDeclared).map((node) => [node, node.name as string]))
  const taken = new Set([...reserved, ...names.values()])
  const unique = namer(taken)
  const listed = nodes.filter((node) => !isDeclared(node))
  for (const node of listed.toSorted((a, b) => Number(!a.name) - Number(!b.name)))
    names.set(node, unique(node.name ?? node.type.name))
  const entryOf = ({ type, args }: Node): NodesJSON[string] => {
    if (isTextual(type)) {
      const nameFor = (name: string): string | number => {
        const value = args[keyOfName(name)]
        return isNode(value) ? (names.get(value) as string) : (value as number)
      }
      return { type: type.name, text: type.rewrite(nameFor, taken) }
    }
    const nonDefault = Object.entries(args).filter(
      ([key, value]) => value !== type.options[key]?.default,
    )
    const written = nonDefault.map(([key, value]) => {
      if (isNode(value)) return [key, names.get(value)]
      const option = type.options[key]
      const imageStandIn = takesPixels(option) ? standIn?.(value as Pixels) : undefined
      return [key, imageStandIn ?? option?.data?.save?.(value) ?? value]
    })
    return { type: typeNames.get(type) ?? type.name, ...Object.fromEntries(written) }
  }
  return [Object.fromEntries(listed.map((node) => [names.get(node), entryOf(node)])), names]
}

/** Returns a name for each composite type in use, distinct from those of all other types in use. */
function nameTypes(nodes: readonly Node[]): Map<Composite, string> {
  const used = new Set(nodes.map(({ type }) => type))
  for (const type of used) {
    if (isComposite(type)) for (const node of nodesUnder(type.outputs.values())) used.add(node.type)
  }
  const unique = namer(
    new Set([...used].filter((type) => !isComposite(type)).map(({ name }) => name)),
  )
  return new Map([...used].filter(isComposite).map((type) => [type, unique(type.name)]))
}

function writeType({ description, ports, outputs }: Composite, context: WriteContext): TypeJSON {
  const [nodes, names] = writeNodes(nodesUnder(outputs.values()), context, ports.keys())
  return {
    ...(description && { description }),
    inputs: structuredClone(Object.fromEntries(ports)),
    nodes,
    outputs: Object.fromEntries(
      [...outputs].map(([key, node]) => [key, names.get(node) as string]),
    ),
  }
}

/** A field as plain data, ready for `JSON.stringify`. Options at their defaults are left out. */
export function toJSON(
  field: Field<FieldKind>,
  options: Pick<Field, 'bounds' | 'outputs' | 'lengths'> = {},
): GraphJSON {
  const output = checkField('toJSON', field)
  checkOptionNames('toJSON', options, ['bounds', 'outputs', 'lengths'])
  return saveGraph(output, {
    ...options,
    outputs: checkOutputs(options.outputs ?? output.outputs ?? {}),
  })
}

interface SaveOptions {
  /** Extra nodes to keep in the file, though the output does not need them. */
  readonly others?: readonly Node[]
  readonly outputs?: Outputs
  /** The outputs that are lengths. Default: those in the field's own list that are being written. */
  readonly lengths?: readonly string[]
  readonly bounds?: Bounds
  readonly standIn?: ImageStandIn
}

export function saveGraph(
  field: Node,
  { others = [], outputs = {}, bounds = field.bounds, standIn, ...options }: SaveOptions,
): GraphJSON {
  const { lengths = field.lengths?.filter((name) => Object.hasOwn(outputs, name)) } = options
  // A field with bounds or outputs is a copy of its node, which must not be written twice.
  const underOutputs = nodesUnder(Object.values(outputs))
  const output = underOutputs.find(({ args }) => args === field.args) ?? field
  const roots = [output, ...Object.values(outputs)]
  const all = nodesUnder([...roots, ...others])
  const typeNames = nameTypes(all)
  const [nodes, names] = writeNodes(all, { typeNames, standIn })
  const checkedLengths = lengths === undefined ? undefined : checkLengths(lengths, outputs)
  const params = roots
    .flatMap((root) => programInputs(root).list)
    .map(({ name, ...rest }) => [
      name,
      Object.fromEntries(Object.entries(rest).filter(([, value]) => value !== undefined)),
    ])
  const types = [...typeNames].map(([type, name]) => [
    name,
    writeType(type, { typeNames, standIn }),
  ])
  return {
    format: FORMAT,
    ...(types.length > 0 && { types: Object.fromEntries(types) }),
    ...(params.length > 0 && { params: Object.fromEntries(params) }),
    nodes,
    output: names.get(output) as string,
    ...(roots.length > 1 && {
      outputs: Object.fromEntries(
        Object.entries(outputs).map(([key, node]) => [key, names.get(node) as string]),
      ),
    }),
    ...(roots.length > 1 && checkedLengths && { lengths: [...checkedLengths] }),
    ...(bounds && { bounds: checkBounds(bounds) }),
  }
}

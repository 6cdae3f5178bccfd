/**
 * Composite types: node types that are defined as graphs. A node of such a type expands to a copy of
 * the graph, with its arguments in place of the type's inputs, which are called ports.
 */

import {
  ArgumentError,
  checkChoice,
  checkOptionNames,
  describe,
  isNumberWithin,
} from '../base/checks.ts'
import { InputError, show } from '../base/errors.ts'
import { RecentCache } from '../base/recent-cache.ts'
import { literal, resize } from '../compiler/build.ts'
import { createNode, MAX_DEPTH } from './define.ts'
import { type FieldKind, isNode, type Node, type NodeType, type Value } from './field.ts'
import { isParam } from './inputs.ts'
import { idOf } from './intern.ts'
import { channelsOf, listOf } from './lists.ts'
import { inputsOf, nodesOf } from './walk.ts'

/** The number of components in each type of port. */
export const PORT_TYPES = { scalar: 1, vec2: 2, vec3: 3, vec4: 4, color: 4 } as const
export type PortType = keyof typeof PORT_TYPES

/** An input of a composite type. */
export interface Port {
  /** Default `scalar`. */
  readonly type?: PortType
  /** A number, a list of them, or a colour. Without one, the input must be given. */
  readonly default?: number | string | readonly number[]
  readonly description?: string
}

export interface Composite extends NodeType {
  readonly ports: ReadonlyMap<string, Port>
  readonly outputs: ReadonlyMap<string, Node>
  /** The number of nodes, and the length of the longest chain, with nested types counted in full. */
  readonly size: number
  readonly depth: number
}

/**
 * The limit on a graph's nodes, with its types expanded. Nesting can double a graph at each depth, so
 * a small file could exhaust memory.
 */
export const MOST_NODES = 50_000
/** How many sets of arguments keep their expanded nodes cached, for each first input. */
const MAX_SHARED_USES = 16
/** Keys that mean something else in a node's entry, or to JavaScript. */
export const RESERVED_INPUTS = ['type', 'name', 'output', '__proto__']

export const isComposite = (type: NodeType): type is Composite => 'ports' in type

const kindOf = ({ type = 'scalar' }: Port): FieldKind =>
  type.startsWith('vec') ? 'vector' : (type as FieldKind)

/**
 * The placeholder for an input inside the type's graph. Once given a value, it resizes that value to
 * the port's size.
 */
const PORT: NodeType = {
  name: 'input',
  description: 'An input of a composite type.',
  inputs: [{ name: 'value', kind: 'any', optional: true, description: 'What it is given.' }],
  options: {
    port: { default: 'scalar', choices: Object.keys(PORT_TYPES), description: 'Its type.' },
    numbers: {
      default: null,
      data: listOf({ number: 'number' }, 1, 4),
      description: 'Its default.',
    },
  },
  kind: ({ port }) => kindOf({ type: port as PortType }),
  examples: [],
  lower: ({ value, port, numbers }, { read }) =>
    resize(
      value === undefined ? literal((numbers as number[] | null) ?? 0) : read(value as Value),
      PORT_TYPES[port as PortType],
    ),
}

export const isPort = (node: Node): boolean => node.type === PORT

/**
 * Returns a port's default as numbers, or undefined if it has none. Throws if it does not suit the
 * port's type.
 */
function defaultOf(
  name: string,
  { type = 'scalar', default: written }: Port,
): number[] | undefined {
  if (written === undefined) return undefined
  const isColor = type === 'color' && !listOf({ color: 'color' }, 1, 1).problem([written])
  const numbers = isColor ? channelsOf(written as string) : [written].flat()
  if (numbers.length === PORT_TYPES[type] && numbers.every((x) => isNumberWithin(x)))
    return numbers as number[]
  throw new ArgumentError(
    `The input ${show(name)} is a ${type}, so its default cannot be ${show(written)}. Change one of them.`,
    'default',
  )
}

/** Checks a port, and returns its placeholder node. */
export function portNode(name: string, port: Port): Node {
  checkOptionNames(`The input ${show(name)}`, port, ['type', 'default', 'description'])
  if (RESERVED_INPUTS.includes(name))
    throw new InputError(`An input cannot be called ${show(name)}. Rename it.`)
  const type = checkChoice('input type', port.type ?? 'scalar', Object.keys(PORT_TYPES))
  return createNode(PORT, { name, port: type, numbers: defaultOf(name, port) })
}

const sizes = new WeakMap<Node, number | undefined>()

/** Returns a node's number of components, or undefined if that depends on the point's dimensions. */
export function knownSize(node: Node): number | undefined {
  if (sizes.has(node)) return sizes.get(node)
  const { type, args, kind } = node
  let size: number | undefined
  if (kind !== 'vector') size = kind === 'color' ? 4 : 1
  else if (isPort(node)) size = PORT_TYPES[args.port as PortType]
  else if (isComposite(type)) size = knownSize(type.outputs.get(args.output as string) as Node)
  else if (type.components) size = type.components(args)
  else if (!type.kind) {
    // The node is as large as its largest `any` input. NaN carries an unknown size through `max`.
    const followed = type.inputs
      .filter((input) => input.kind === 'any')
      .map((input) => args[input.name])
    size =
      Math.max(...followed.filter(isNode).map((input) => knownSize(input) ?? Number.NaN)) ||
      undefined
  }
  sizes.set(node, size)
  return size
}

/**
 * Copies a type's graph with `args` in place of its ports. Nodes that read no port are reused.
 * `copies` caches the results.
 */
function substitute(output: Node, args: Node['args'], copies: Map<Node, Value>): Value {
  for (const node of nodesOf(output)) {
    if (copies.has(node)) continue
    const copy = (value: unknown): unknown => (isNode(value) ? copies.get(value) : value)
    if (isPort(node)) {
      const argument = Object.hasOwn(args, node.name as string)
        ? (args[node.name as string] as Value)
        : undefined
      const scalar = argument ?? (node.args.numbers as number[])[0]
      copies.set(
        node,
        node.kind === 'scalar'
          ? scalar
          : (createNode(PORT, { ...node.args, value: argument }) as Value),
      )
    } else if (inputsOf(node).every((input) => copies.get(input) === input)) copies.set(node, node)
    else {
      const entries = Object.entries(node.args).map(([key, value]) => [key, copy(value)])
      copies.set(node, createNode(node.type, { ...Object.fromEntries(entries), name: node.name }))
    }
  }
  return copies.get(output) as Value
}

/**
 * Returns a type's expanded size and depth. Throws if they are over the limits, or if the type
 * contains a param.
 */
function measure(name: string, outputs: readonly Node[]): Pick<Composite, 'size' | 'depth'> {
  const nodes = new Set<Node>()
  for (const output of outputs) nodesOf(output, nodes)
  const stray = [...nodes].find(isParam)
  if (stray)
    throw new InputError(
      `The type ${show(name)} holds the param ${show(stray.name)}. Pass it in as an input.`,
    )
  const nested = [...nodes].map(({ type }) => type).filter(isComposite)
  const size = nested.reduce((sum, type) => sum + type.size, nodes.size)
  const depth =
    Math.max(...outputs.map((output) => output.depth)) +
    Math.max(0, ...new Set(nested.map((type) => type.depth)))
  if (size <= MOST_NODES && depth <= MAX_DEPTH) return { size, depth }
  throw new InputError(
    `The type ${show(name)} comes to ${size} nodes, ${depth} deep. The limits are ${MOST_NODES} and ${MAX_DEPTH}: nest it less.`,
  )
}

/**
 * Creates a composite type. `outputs` are built on the nodes that `portNode` returned for `ports`. The
 * first is the default.
 */
export function compositeType(
  name: string,
  description: string,
  ports: Composite['ports'],
  outputs: Composite['outputs'],
): Composite {
  const names = [...outputs.keys()]
  if (names.length === 0) throw new InputError(`The type ${show(name)} has no output. Give it one.`)
  const inside = [...outputs.values()].flatMap((output) => [...nodesOf(output)])
  const expansions = new WeakMap<object, Value>()
  const outputOf = (args: Node['args']): Node => outputs.get(args.output as string) as Node
  const uses = new WeakMap<object, RecentCache<string, Map<Node, Value>>>()
  /** Returns the cache for `substitute`, so that uses which differ only in their output share their nodes. */
  function copiesFor(args: Node['args']): Map<Node, Value> {
    if (names.length === 1) return new Map()
    const portValues = [...ports.keys()].map((key) => args[key])
    // The cache is keyed weakly by an input node, so that it is collected with the graph.
    const cacheOwner = portValues.find(isNode) ?? ports
    const recent = uses.get(cacheOwner) ?? new RecentCache(MAX_SHARED_USES)
    uses.set(cacheOwner, recent)
    return recent.get(
      `${portValues.map((value) => (isNode(value) ? `#${idOf(value)}` : value))}`,
      () => new Map(),
    )
  }
  function expand(args: Node['args']): Value {
    if (!expansions.has(args))
      expansions.set(args, substitute(outputOf(args), args, copiesFor(args)))
    return expansions.get(args) as Value
  }
  return {
    name,
    description,
    ports,
    outputs,
    ...measure(name, [...outputs.values()]),
    inputs: [...ports].map(([key, port]) => ({
      name: key,
      kind: kindOf(port),
      optional: port.default !== undefined,
      description: port.description ?? '',
    })),
    options: {
      output: { default: names[0], choices: names, description: 'Which of its outputs.' },
    },
    examples: [],
    jumps: inside.find(({ type }) => type.jumps)?.type.jumps,
    inexact: inside.find(({ type }) => type.inexact)?.type.inexact,
    kind: (args) => outputOf(args).kind,
    check(args) {
      for (const [key, { type = 'scalar' }] of ports) {
        const argument = args[key]
        const size = isNode(argument) ? knownSize(argument) : undefined
        if (size && size !== PORT_TYPES[type]) {
          return `${key} is a ${type}, but is given ${describe(argument)} of ${size} components. Build one with vector.`
        }
      }
      return undefined
    },
    expand,
    cells: (args, { coarsest }) => coarsest(expand(args)),
    lower: (args, { read }) => read(expand(args)),
  }
}

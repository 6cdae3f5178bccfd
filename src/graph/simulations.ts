/**
 * A simulation is a resource that is computed. A node's record says what it needs, and its results are
 * kept here by their content. They are made on first use, unless `engines/simulating` has made them ahead.
 */
import { allocateNumbers, type Numbers } from '../compiler/resource.ts'
import { isNode, labelOf, type Node, type NodeType, nodesOf, ungroupedNodesOf } from './field.ts'
import { isParam } from './inputs.ts'

export type ParamValues = Readonly<Record<string, number>>

/** A field to sample in float64, at x0 + i·stepX and y0 + j·stepY. */
export interface Sampling {
  readonly field: Node
  readonly params: ParamValues
  readonly grid: { readonly [Key in 'width' | 'height' | 'x0' | 'y0' | 'stepX' | 'stepY']: number }
}

interface Request {
  readonly input?: unknown
  readonly plane?: number
  readonly start?: number
  readonly data: Float32Array<ArrayBuffer>
}

interface Reply {
  readonly data: Float32Array<ArrayBuffer>
  readonly done: number
}

export interface Simulation {
  /** Equal for equal results. */
  readonly key: string
  /** The node, as messages name it. */
  readonly label: string
  readonly samplings: readonly Sampling[]
  /** The simulation gives planes of so many numbers. Each result interleaves the next few. */
  readonly length: number
  readonly results: readonly { readonly channels: number; readonly hasLevels?: boolean }[]
  inputFrom(samples: readonly Float32Array[]): unknown
  /** What answers its requests: for this thread, and as text for another. */
  createRunner(): (request: Request) => Reply
  readonly script: string
}

export interface SimulatedType extends NodeType {
  /** The arguments that the simulation depends on. */
  readonly simulated: readonly string[]
  /** The rectangle of the plane that is simulated. */
  simulatedBounds(args: Node['args']): readonly number[]
  simulation(args: Node['args'], label: string, params: ParamValues): Simulation
}

export const isSimulated = (type: NodeType): type is SimulatedType => 'simulated' in type

/** The params under some arguments, with their defaults. */
export function paramsUnder(values: readonly unknown[]): Node[] {
  const found = new Set<Node>()
  for (const value of values) if (isNode(value)) nodesOf(value, found)
  return [...found].filter(isParam)
}

const simulatedNodes = new WeakMap<Node, Node[]>()

/** Each after those that it reads. */
export function simulatedNodesOf(field: Node): Node[] {
  const found =
    simulatedNodes.get(field) ??
    [...ungroupedNodesOf(field)]
      .filter(({ type }) => isSimulated(type))
      .sort((a, b) => simulatedDepth(a) - simulatedDepth(b))
  simulatedNodes.set(field, found)
  return found
}

const simulatedDepth = (node: Node): number =>
  [...ungroupedNodesOf(node)].filter(({ type }) => isSimulated(type)).length

/** The params whose change means a new simulation. */
export const simulatedParamsOf = ({ type, args }: Pick<Node, 'type' | 'args'>): Node[] =>
  paramsUnder((type as SimulatedType).simulated.map((key) => args[key]))

export function simulationsOf(field: Node, given: ParamValues = {}): Simulation[] {
  const all = simulatedNodesOf(field).map((node) => {
    const values = simulatedParamsOf(node).map(({ name = '', args }) => [
      name,
      Object.hasOwn(given, name) ? given[name] : args.value,
    ])
    return (node.type as SimulatedType).simulation(
      node.args,
      labelOf(node),
      Object.fromEntries(values),
    )
  })
  return all.filter(({ key }, index) => all.findIndex((other) => other.key === key) === index)
}

export type Results = readonly Numbers[]

/** Somewhere that outlasts the process. It gives nothing for what it lacks, or cannot trust. */
export interface ResultStore {
  load(simulation: Simulation): Results | undefined
  save(simulation: Simulation, results: Results): void
}

/** In bytes: how much is kept that no field in use needs. The latest result is kept in any case. */
const MOST_KEPT = 2 ** 28

const alive = new Map<string, WeakRef<Results>>()
const recent = new Set<Results>()
let store: ResultStore | undefined

export function useStore(given: ResultStore): void {
  store = given
}

export function keepResults(key: string, results: Results): Results {
  for (const [other, reference] of alive) if (!reference.deref()) alive.delete(other)
  alive.set(key, new WeakRef(results))
  recent.delete(results)
  recent.add(results)
  const bytes = (): number =>
    [...recent].flat().reduce((sum, { byteLength }) => sum + byteLength, 0)
  for (const old of recent) if (old !== results && bytes() > MOST_KEPT) recent.delete(old)
  return results
}

export function knownResults(simulation: Simulation): Results | undefined {
  const results = alive.get(simulation.key)?.deref() ?? store?.load(simulation)
  return results && keepResults(simulation.key, results)
}

export const allocateResults = ({ results, length }: Simulation): Results =>
  results.map(({ channels, hasLevels }) =>
    allocateNumbers<Numbers>(hasLevels ? Uint16Array : Float32Array, channels * length),
  )

function copyInto(into: Numbers, stride: number, data: Float32Array, asLevels?: boolean): void {
  const count = Math.min(data.length, Math.ceil(into.length / stride))
  if (asLevels) for (let at = 0; at < count; at++) into[at * stride] = 65535 * data[at] + 0.5
  else for (let at = 0; at < count; at++) into[at * stride] = data[at]
}

/** In numbers. The results leave a thread in pieces, so that they are never held twice. */
const PIECE = 2 ** 20

/** What to ask a simulation's runner, in turn. It takes each reply, and at the end has kept the results. */
export function* requestsFor(
  simulation: Simulation,
  samples: readonly Float32Array[],
): Generator<Request, Results, Reply> {
  const { length } = simulation
  let { data, done } = yield {
    input: simulation.inputFrom(samples),
    data: new Float32Array(Math.min(length, PIECE)),
  }
  while (done < 1) ({ data, done } = yield { data })
  const results = allocateResults(simulation)
  let plane = 0
  for (const [index, { channels, hasLevels }] of simulation.results.entries())
    for (let channel = 0; channel < channels; channel++, plane++)
      for (let start = 0; start < length; start += data.length) {
        data = (yield { plane, start, data }).data
        copyInto(results[index].subarray(start * channels + channel), channels, data, hasLevels)
      }
  store?.save(simulation, results)
  return keepResults(simulation.key, results)
}

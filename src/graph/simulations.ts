/**
 * A simulation is a resource that is computed. A node's record says what it needs, and its results are
 * kept here by their content. They are made on first use, unless `engines/simulating` has made them ahead.
 */
import { allocateNumbers, type Numbers } from '../compiler/resource.ts'
import { isNode, labelOf, type Node, type NodeType } from './field.ts'
import { isParam } from './inputs.ts'
import { nodesOf, ungroupedNodesOf } from './walk.ts'

export type ParamValues = Readonly<Record<string, number>>

/** A field to sample in float64, at x0 + i·stepX and y0 + j·stepY. */
export interface Sampling {
  readonly field: Node
  readonly params: ParamValues
  readonly grid: { readonly [Key in 'width' | 'height' | 'x0' | 'y0' | 'stepX' | 'stepY']: number }
}

/**
 * A message to a simulation's runner. The first has `input`; the last ones ask for part of a `plane`,
 * from `start`. The buffer `data` is passed back and forth.
 */
interface RunnerRequest {
  readonly input?: unknown
  readonly plane?: number
  readonly start?: number
  readonly data: Float32Array<ArrayBuffer>
}

interface RunnerReply {
  readonly data: Float32Array<ArrayBuffer>
  /** The fraction of the simulation that is complete. */
  readonly done: number
}

export interface Simulation {
  /** A cache key, which is the same for simulations with equal results. */
  readonly key: string
  /** The node, as messages name it. */
  readonly label: string
  readonly samplings: readonly Sampling[]
  /**
   * The count of numbers in each plane that the simulation computes. Each of `results` interleaves the
   * next `channels` planes.
   */
  readonly length: number
  readonly results: readonly { readonly channels: number; readonly hasLevels?: boolean }[]
  inputFrom(samples: readonly Float32Array[]): unknown
  /**
   * Creates the function that answers requests on this thread. `script` is the same code as text, for
   * another thread.
   */
  createRunner(): (request: RunnerRequest) => RunnerReply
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

/** Returns the param nodes that any of these arguments read. */
export function paramsUnder(values: readonly unknown[]): Node[] {
  const found = new Set<Node>()
  for (const value of values) if (isNode(value)) nodesOf(value, found)
  return [...found].filter(isParam)
}

const simulatedNodes = new WeakMap<Node, Node[]>()

/** Returns a graph's simulated nodes, each after those that it reads. */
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

/** Returns the distinct simulations that a field needs with these params. */
export function simulationsOf(field: Node, params: ParamValues = {}): Simulation[] {
  const all = simulatedNodesOf(field).map((node) => {
    const values = simulatedParamsOf(node).map(({ name = '', args }) => [
      name,
      Object.hasOwn(params, name) ? params[name] : args.value,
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

/**
 * A cache of results that outlasts the process. `load` returns undefined for a result that is missing
 * or cannot be trusted.
 */
export interface ResultStore {
  load(simulation: Simulation): Results | undefined
  save(simulation: Simulation, results: Results): void
}

/**
 * The most bytes of results to keep cached when no live field needs them. The latest result is kept in
 * any case.
 */
const MAX_CACHED_BYTES = 2 ** 28

/** Every result that has not been garbage collected, by its key. */
const alive = new Map<string, WeakRef<Results>>()
/** Strong references that keep recent results alive, oldest first. */
const recent = new Set<Results>()
let store: ResultStore | undefined

export function useStore(newStore: ResultStore): void {
  store = newStore
}

export function keepResults(key: string, results: Results): Results {
  for (const [other, reference] of alive) if (!reference.deref()) alive.delete(other)
  alive.set(key, new WeakRef(results))
  recent.delete(results)
  recent.add(results)
  const bytes = (): number =>
    [...recent].flat().reduce((sum, { byteLength }) => sum + byteLength, 0)
  for (const old of recent) if (old !== results && bytes() > MAX_CACHED_BYTES) recent.delete(old)
  return results
}

/** Returns a simulation's results from memory or the store, or undefined if it has yet to run. */
export function knownResults(simulation: Simulation): Results | undefined {
  const results = alive.get(simulation.key)?.deref() ?? store?.load(simulation)
  return results && keepResults(simulation.key, results)
}

export const allocateResults = ({ results, length }: Simulation): Results =>
  results.map(({ channels, hasLevels }) =>
    allocateNumbers<Numbers>(hasLevels ? Uint16Array : Float32Array, channels * length),
  )

/**
 * Copies a plane into one channel of an interleaved array. `asLevels` rounds values from 0 to 1 to
 * 16-bit levels.
 */
function copyInto(into: Numbers, stride: number, data: Float32Array, asLevels?: boolean): void {
  const count = Math.min(data.length, Math.ceil(into.length / stride))
  if (asLevels)
    for (let index = 0; index < count; index++) into[index * stride] = 65535 * data[index] + 0.5
  else for (let index = 0; index < count; index++) into[index * stride] = data[index]
}

/** The most numbers in one reply. Results leave a thread in parts, so that they are never held twice. */
const REPLY_LENGTH = 2 ** 20

/**
 * Drives a simulation: yields each request for its runner, and takes the reply. At the end it caches
 * and returns the results.
 */
export function* requestsFor(
  simulation: Simulation,
  samples: readonly Float32Array[],
): Generator<RunnerRequest, Results, RunnerReply> {
  const { length } = simulation
  let { data, done } = yield {
    input: simulation.inputFrom(samples),
    data: new Float32Array(Math.min(length, REPLY_LENGTH)),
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

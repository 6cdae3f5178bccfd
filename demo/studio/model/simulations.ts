/**
 * Keeps the nodes of one simulation in step. An erosion's rivers or lakes are each a node of their
 * own, with another `output`. They describe the same land only while all their other settings
 * agree.
 */
import type { Bounds, GraphJSON } from 'noiseloom'
import { BUILT_IN, type Entry, getOwn, hintsOf, nodesIn, type Scope, setOwn } from './graph.ts'
import { upstreamOf } from './links.ts'
import { isBounds } from './world.ts'

/** A further result of a simulation, such as an erosion's rivers. The search offers each as if it were a type. */
export interface SideOutput {
  /** The type and the output, as in `erosion flow`. */
  readonly name: string
  readonly type: string
  readonly output: string
  readonly description: string
  readonly family?: string
}

export const SIDE_OUTPUTS: ReadonlyMap<string, SideOutput> = new Map(
  [...BUILT_IN.values()].flatMap(({ name: type, family, hints }) =>
    Object.entries(hints?.sideOutputs ?? {}).map(([output, description]) => {
      const name = `${type} ${output}`
      return [name, { name, type, output, description, family }] as const
    }),
  ),
)

/** The side output that a node gives. Undefined if it gives its main result. */
export const sideOutputOf = (graph: GraphJSON, { type, output }: Entry): string | undefined =>
  getOwn(hintsOf(graph, type).sideOutputs, `${output}`) === undefined ? undefined : `${output}`

const simulationsIn = (graph: GraphJSON, scope: Scope): [string, Entry][] =>
  Object.entries(nodesIn(graph, scope)).filter(([, { type }]) => hintsOf(graph, type).isSimulated)

/** The simulation of this type that `near` reads, or else the graph's first. */
export function simulationNear(
  graph: GraphJSON,
  scope: Scope,
  type: string,
  near?: string,
): Entry | undefined {
  const all = new Map(simulationsIn(graph, scope).filter(([, entry]) => entry.type === type))
  const upstream = near === undefined ? [] : upstreamOf(graph, scope, [near])
  return [...upstream, ...all.keys()].map((name) => all.get(name)).find(Boolean)
}

/** A node's settings apart from its output, as text that can be compared. */
const settingsOf = ({ output: _, ...rest }: Entry): string =>
  JSON.stringify(Object.entries(rest).sort(([a], [b]) => (a < b ? -1 : 1)))

/**
 * Copies a change of one simulation's settings to the nodes that give its other outputs. A node
 * with the same output is a separate simulation, and may differ.
 */
export function syncSimulations(before: GraphJSON, after: GraphJSON, scope: Scope): GraphJSON {
  const draft = structuredClone(after)
  const nodes = nodesIn(draft, scope)
  const done = new Set<string>()
  const surviving = simulationsIn(before, scope).filter(
    ([name, { type }]) => getOwn(nodes, name)?.type === type,
  )
  for (const [name, old] of surviving) {
    if (done.has(name) || settingsOf(old) === settingsOf(nodes[name])) continue
    const { output: _, ...settings } = nodes[name]
    const read = upstreamOf(draft, scope, [name])
    for (const [other, twin] of surviving) {
      const isTwin =
        settingsOf(twin) === settingsOf(old) &&
        sideOutputOf(before, twin) !== sideOutputOf(before, old)
      if (!isTwin || read.has(other)) continue
      const { output } = nodes[other]
      setOwn(nodes, other, { ...settings, ...(output !== undefined && { output }) })
      done.add(other)
    }
  }
  return done.size > 0 ? draft : after
}

/** The lower and the upper edge of the bounds along one axis. */
const edgesAlong = (bounds: Bounds, axis: number): number[] =>
  [bounds[axis], bounds[axis + 2]].sort((a, b) => a - b)

/**
 * The name of an erosion that feeds the output but covers only part of `bounds`, if there is one.
 */
export function undersizedErosion(graph: GraphJSON, bounds: Bounds): string | undefined {
  const used = upstreamOf(graph, undefined, [graph.output])
  const isWithin = (area: Bounds, axis: number): boolean => {
    const [low, high] = edgesAlong(bounds, axis)
    const [first, last] = edgesAlong(area, axis)
    return first <= low && high <= last
  }
  return simulationsIn(graph, undefined).find(
    ([name, entry]) =>
      used.has(name) &&
      !sideOutputOf(graph, entry) &&
      isBounds(entry.bounds) &&
      !(isWithin(entry.bounds, 0) && isWithin(entry.bounds, 1)),
  )?.[0]
}

/** An erosion's other outputs are nodes of their own. They describe the same land only while all their other settings agree. */
import type { Bounds, GraphJSON } from 'noiseloom'
import { type Entry, nodesIn, own, put, type Scope } from './graph.ts'
import { upstreamOf } from './links.ts'
import { isBounds } from './world.ts'

export const TRACES = {
  flow: "An erosion's rivers: how much land drains through each point.",
  wear: 'How deeply an erosion cut the land.',
  deposit: "An erosion's valley floors and fans.",
  water: "The depth of an erosion's lakes.",
}

/** The search offers each as if it were a type. */
export const traceOf = (type: string): string | undefined => /^erosion (\w+)$/.exec(type)?.[1]

const erosionsIn = (graph: GraphJSON, scope: Scope): [string, Entry][] =>
  own(graph.types, 'erosion')
    ? []
    : Object.entries(nodesIn(graph, scope)).filter(([, { type }]) => type === 'erosion')

/** The one that `near` reads, or else the first. */
export function erosionNear(graph: GraphJSON, scope: Scope, near?: string): Entry | undefined {
  const all = new Map(erosionsIn(graph, scope))
  const upstream = near === undefined ? [] : upstreamOf(graph, scope, [near])
  return [...upstream, ...all.keys()].map((name) => all.get(name)).find(Boolean)
}

const settingsOf = ({ output: _, ...rest }: Entry): string =>
  JSON.stringify(Object.entries(rest).sort(([a], [b]) => (a < b ? -1 : 1)))

/** Carries a change of one erosion to its other outputs. A copy with the same output is free to differ. */
export function inStep(before: GraphJSON, after: GraphJSON, scope: Scope): GraphJSON {
  const draft = structuredClone(after)
  const [nodes, done] = [nodesIn(draft, scope), new Set<string>()]
  const stayed = erosionsIn(before, scope).filter(([name]) => own(nodes, name)?.type === 'erosion')
  for (const [name, old] of stayed) {
    if (done.has(name) || settingsOf(old) === settingsOf(nodes[name])) continue
    const { output: _, ...settings } = nodes[name]
    const read = upstreamOf(draft, scope, [name])
    for (const [other, twin] of stayed) {
      const isTwin =
        settingsOf(twin) === settingsOf(old) &&
        (twin.output ?? 'height') !== (old.output ?? 'height')
      if (!isTwin || read.has(other)) continue
      const { output } = nodes[other]
      put(nodes, other, { ...settings, ...(output !== undefined && { output }) })
      done.add(other)
    }
  }
  return done.size > 0 ? draft : after
}

const reachOf = (bounds: Bounds, axis: number): number[] =>
  [bounds[axis], bounds[axis + 2]].sort((a, b) => a - b)

/** One that does not cover the world's bounds. */
export function outgrownErosion(graph: GraphJSON, bounds: Bounds): string | undefined {
  const used = upstreamOf(graph, undefined, [graph.output])
  const isWithin = (area: Bounds, axis: number): boolean => {
    const [[low, high], [first, last]] = [reachOf(bounds, axis), reachOf(area, axis)]
    return first <= low && high <= last
  }
  return erosionsIn(graph, undefined).find(
    ([name, { bounds: area, output = 'height' }]) =>
      used.has(name) &&
      output === 'height' &&
      isBounds(area) &&
      !(isWithin(area, 0) && isWithin(area, 1)),
  )?.[0]
}

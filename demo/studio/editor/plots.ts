/** What the editors of curves and ramps share. */
import { type GraphJSON, sampler } from 'noiseloom'
import { type Entry, fieldOf } from '../model/graph.ts'

/**
 * Evaluates a node at evenly spaced values of its source. Empty if the node does not load alone, as
 * when its other inputs are linked.
 */
export function sampleResponse(entry: Entry, from: number, to: number, steps: number): number[][] {
  const source = { type: 'component', source: { type: 'position' } }
  const graph: GraphJSON = { format: 1, nodes: { it: { ...entry, source } }, output: 'it' }
  try {
    const at = sampler(fieldOf(graph))
    return Array.from({ length: steps + 1 }, (_, step) =>
      [at(from + ((to - from) * step) / steps, 0)].flat(),
    )
  } catch {
    return []
  }
}

/** The range of some values, widened at each end by the share `spare`. */
export function spanOver(values: readonly number[], spare = 0): number[] {
  const low = Math.min(...values)
  const high = Math.max(...values)
  const room = high > low ? spare * (high - low) : 1
  return [low - room, high + room]
}

/**
 * Returns `wanted` if that keeps a row's first number between its neighbours', and otherwise its
 * present one.
 */
export function keptInOrder(
  rows: readonly (readonly unknown[])[],
  index: number,
  wanted: number,
): number {
  const [before = -Infinity, present, after = Infinity] = [-1, 0, 1].map(
    (step) => rows[index + step]?.[0] as number,
  )
  return wanted > before && wanted < after ? wanted : present
}

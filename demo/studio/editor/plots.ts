/** What the editors of curves and ramps share. */
import { type GraphJSON, sampler } from 'noiseloom'
import { type Entry, fieldOf } from '../model/graph.ts'

/** What a node makes of even steps of its source, as the library has it. Nothing if it cannot stand alone. */
export function traced(entry: Entry, from: number, to: number, steps: number): number[][] {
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

/** With a share of it to spare at each end. */
export function spanOver(values: readonly number[], spare = 0): number[] {
  const [low, high] = [Math.min(...values), Math.max(...values)]
  const room = high > low ? spare * (high - low) : 1
  return [low - room, high + room]
}

/** A row's new input, if that keeps it between its neighbours; otherwise its old one. */
export function between(
  rows: readonly (readonly unknown[])[],
  place: number,
  wanted: number,
): number {
  const [before = -Infinity, own, after = Infinity] = [-1, 0, 1].map(
    (step) => rows[place + step]?.[0] as number,
  )
  return wanted > before && wanted < after ? wanted : own
}

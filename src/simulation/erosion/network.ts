/**
 * Traces the rivers as smooth lines. Each point of a river lies near a node, and flows to one other
 * point.
 */
import { OUTLET } from './drainage.ts'
import type { Land } from './stream-power.ts'

/** The rivers' points, as parallel arrays. Each point comes before the one that it flows to. */
export interface Network {
  /**
   * The number of nodes in 1/1024 of the bounds. Lengths are given in 1024ths and multiplied by
   * this, so that they do not depend on the resolution.
   */
  readonly pace: number
  readonly count: number
  /** The grid node of each point. */
  readonly node: Int32Array
  readonly x: Float64Array
  readonly y: Float64Array
  /** The point downstream, or -1 at an outlet. */
  readonly next: Int32Array
  /** The largest of the points that flow into this one, or -1 at a spring. */
  readonly main: Int32Array
  /** The square root of the point's catchment area, in 1024ths of the bounds. */
  readonly size: Float64Array
}

/** The smallest `size` at which a stream is traced as a line. */
export const LEAST_SIZE = 12

/**
 * Smooths a value along each river, in place. A tributary does not affect the river that it joins.
 */
export function smoothAlong(
  { count, next, main }: Network,
  values: Float64Array,
  passes: number,
): void {
  const before = new Float64Array(count)
  for (let pass = 0; pass < passes; pass++) {
    before.set(values)
    for (let point = 0; point < count; point++)
      if (next[point] >= 0 && main[point] >= 0)
        values[point] = (before[point] + before[next[point]] + before[main[point]]) / 3
  }
}

/**
 * Traces the rivers, sending all of each node's water to its main receiver. Leaves the resulting
 * areas in `catchment`, and overwrites `load`.
 */
export function traceRivers({ drainage, catchment, rain, load }: Land, pace: number): Network {
  const { order, sector, lean, axial, diagonal, ground } = drainage
  const receiverOf = (node: number): number =>
    node + (lean[node] < 0.5 ? axial : diagonal)[sector[node]]
  const minCatchment = Math.max(LEAST_SIZE * pace * LEAST_SIZE * pace, 6)
  const nodes: number[] = []
  if (rain) catchment.set(rain)
  else catchment.fill(1)
  for (let index = 0; index < order.length; index++) {
    const node = order[index]
    if (sector[node] !== OUTLET) catchment[receiverOf(node)] += catchment[node]
    if (catchment[node] >= minCatchment) nodes.push(node)
  }

  const count = nodes.length
  const pointAt = new Int32Array(load.buffer)
  for (let point = 0; point < count; point++) pointAt[nodes[point]] = point
  const [x, y, size] = [0, 1, 2].map(() => new Float64Array(count))
  const [next, main] = [0, 1].map(() => new Int32Array(count).fill(-1))
  for (let point = 0; point < count; point++) {
    const node = nodes[point]
    x[point] = node % ground.width
    y[point] = (node - x[point]) / ground.width
    size[point] = Math.sqrt(catchment[node]) / pace
    if (sector[node] === OUTLET) continue
    const below = pointAt[receiverOf(node)]
    next[point] = below
    if (main[below] < 0 || size[point] > size[main[below]]) main[below] = point
  }
  const network = { pace, count, node: Int32Array.from(nodes), x, y, next, main, size }
  for (const values of [x, y]) smoothAlong(network, values, 2)
  return network
}

/**
 * Builds valley floors. Each river is raised by the depth of its sediment, and that height is
 * spread to either side as a weighted mean, in which a large river outweighs a small one. Ground
 * below this flood plain is buried. Near a large river, ground a little above it is planed off.
 */

import { OUTLET } from './drainage.ts'
import {
  blur,
  copyOf,
  doubled,
  type Grid,
  gridOf,
  halved,
  resampled,
  type Shape,
  smoothstep,
} from './grids.ts'
import { type Network, smoothAlong } from './network.ts'
import type { Land } from './stream-power.ts'

/**
 * Blurs a grid in place with a narrow kernel, and adds a weaker, much wider blur. `pace` is the
 * number of this grid's nodes in a 256th of the bounds.
 */
function spread(grid: Grid, pace: number): Grid {
  blur(grid, Math.ceil(6 * pace * pace))
  const far = halved(halved(grid))
  blur(far, Math.ceil(3 * pace * pace))
  const { data } = doubled(doubled(far))
  for (let node = 0; node < data.length; node++) grid.data[node] += 0.2 * data[node]
  return grid
}

/**
 * Returns, for each river point, the height of its sediment and its weight in the plain's mean.
 * Steep streams keep no sediment.
 */
function sedimentOf(
  { drainage, rise }: Land,
  rivers: Network,
  deposition: number,
): { tops: Float64Array; weights: Float64Array } {
  const { surface, sea, ground } = drainage
  const { count, node, main, next, size, pace } = rivers
  const [slopes, tops, weights] = [0, 1, 2].map(() => new Float64Array(count))
  const unit = rise * pace
  for (let point = 0; point < count; point++)
    if (next[point] >= 0) slopes[point] = (surface[node[point]] - surface[node[next[point]]]) / rise
  smoothAlong(rivers, slopes, Math.ceil(12 * pace))

  // Going upstream, limit how fast the sediment deepens. It then thins towards a lake or the sea,
  // and leaves no step at the shore.
  for (let point = count - 1; point >= 0; point--) {
    const gridNode = node[point]
    const below = next[point]
    const strength = (size[point] - 10) / (size[point] + 60)
    const gentleness = 1 / (1 + (slopes[point] * slopes[point]) / 0.12)
    const maxDepth =
      below >= 0 ? tops[below] - surface[node[below]] + 0.1 * rise : surface[gridNode] > sea ? 1 : 0
    const isAfloat = surface[gridNode] > ground.data[gridNode] + unit
    tops[point] =
      surface[gridNode] +
      (isAfloat ? 0 : Math.min(deposition * 20 * unit * strength * gentleness, maxDepth))
    weights[point] = isAfloat ? 0 : strength * strength * strength * gentleness * gentleness
  }
  // Going downstream, keep the sediment below that of the point upstream, so that it dams no lake.
  for (let point = 0; point < count; point++)
    if (main[point] >= 0)
      tops[point] = Math.max(
        surface[node[point]],
        Math.min(tops[point], tops[main[point]] - 0.01 * rise),
      )
  return { tops, weights }
}

/**
 * Returns the greatest height that sediment may reach at each node: a little above the river that
 * the node drains to. This keeps a plateau's plain from spilling over its cliffs. Overwrites
 * `load`.
 */
function ceilingOf({ drainage, rise, load }: Land, rivers: Network, tops: Float64Array): Grid {
  const { order, sector, lean, axial, diagonal, surface } = drainage
  load.fill(-1)
  for (let point = 0; point < rivers.count; point++) load[rivers.node[point]] = tops[point]
  for (let index = order.length - 1; index >= 0; index--) {
    const node = order[index]
    const way = sector[node]
    const below =
      way === OUTLET
        ? surface[node] + 10 * rise * rivers.pace
        : load[node + (lean[node] < 0.5 ? axial[way] : diagonal[way])]
    load[node] = Math.max(load[node], below + 0.2 * rise)
  }
  return { ...drainage.ground, data: load }
}

/**
 * Planes off the ground beside large rivers, and returns the height of the flood plain. Where there
 * should be no plain, that height is far below the ground.
 */
export function floodPlain(land: Land, rivers: Network, deposition: number): Grid {
  const { drainage, rise, mask, softness } = land
  const { width, height, data } = drainage.ground
  // The plain is smooth, so it is computed on a coarser grid, of at most 256 cells across the
  // bounds.
  const unit = rise * rivers.pace
  const step = Math.max(1, 4 * rivers.pace)
  const pace = (4 * rivers.pace) / step
  const shape: Shape = { width: (width - 1) / step + 1, height: (height - 1) / step + 1 }
  // `moment / total` is the weighted mean of the sediment's height. `planing` is the most ground
  // that may be removed, and `sag` is how far the plain is lowered.
  const [total, moment, planing, sag] = [0, 1, 2, 3].map(() => gridOf(shape))
  function add(node: number, weight: number, top: number): void {
    const x = node % width
    const index = (((node - x) / width / step + 0.5) | 0) * shape.width + ((x / step + 0.5) | 0)
    total.data[index] += weight
    moment.data[index] += weight * top
  }

  // Spread each river's sediment sideways.
  const { tops, weights } = sedimentOf(land, rivers, deposition)
  for (let point = 0; point < rivers.count; point++)
    add(rivers.node[point], (4 * pace * weights[point]) / step, tops[point])
  const presence = spread(copyOf(total), pace).data
  // The beds of lakes and of the sea pull the mean down.
  for (let node = 0; node < data.length; node++)
    if (drainage.surface[node] > data[node] + unit)
      add(node, 0.15 / (step * step), data[node] - unit)
  for (const grid of [total, moment]) spread(grid, pace)
  // Take the mean. Far from any river, sink the plain out of sight and plane nothing.
  for (let index = 0; index < presence.length; index++) {
    const absence = 0.002 / (presence[index] + 0.002)
    moment.data[index] = total.data[index] > 1e-12 ? moment.data[index] / total.data[index] : 0
    sag.data[index] = 40 * unit * absence * absence + smoothstep(1e-5, 0, presence[index])
    planing.data[index] = 22 * deposition * unit * smoothstep(0, 0.12, presence[index])
  }

  // Also sink the plain wherever it would rise above its ceiling.
  const overhang = copyOf(resampled(ceilingOf(land, rivers, tops), shape.width))
  for (let index = 0; index < presence.length; index++)
    overhang.data[index] =
      Math.min(Math.max(0, moment.data[index] - overhang.data[index] - 3 * unit), 40 * unit) *
      smoothstep(0, 0.002, presence[index])
  blur(overhang, Math.ceil(3 * pace * pace))
  for (let index = 0; index < presence.length; index++)
    sag.data[index] += 1.5 * overhang.data[index]

  // Back at full resolution, plane off the ground above the plain.
  const plain = resampled(moment, width)
  const wear = resampled(planing, width).data
  for (let node = 0; node < data.length; node++) {
    const above = data[node] - Math.max(plain.data[node], drainage.sea)
    const limit = wear[node] * Math.min(1, 2 * softness[node]) * (mask ? mask[node] : 1)
    if (above <= 0 || limit <= 0) continue
    // Remove a smooth minimum of the height above the plain and the limit.
    data[node] -=
      (above * limit) /
      Math.sqrt(Math.sqrt(above * above * above * above + limit * limit * limit * limit))
  }
  const sunk = resampled(sag, width).data
  for (let node = 0; node < data.length; node++) plain.data[node] -= sunk[node]
  return plain
}

/**
 * Limits how steeply the plain rises from the shore, so that the coast stays where it is and the
 * rivers still reach it. `distances` is a scratch buffer.
 */
export function keepCoast(
  { drainage: { ground, sea }, rise }: Land,
  plain: Grid,
  pace: number,
  distances: Float32Array,
): void {
  const { width, data } = ground
  if (!data.some((height) => height <= sea)) return
  // Find each node's distance from the sea, with a forward and a backward chamfer pass.
  for (let node = 0; node < data.length; node++) distances[node] = data[node] > sea ? 1e4 : -1
  for (const direction of [1, -1])
    for (
      let count = width + 1, node = direction > 0 ? count : data.length - 1 - count;
      count < data.length;
      count++, node += direction
    ) {
      const row = node - direction * width
      distances[node] = Math.min(
        distances[node],
        distances[node - direction] + 1,
        distances[row] + 1,
        distances[row - 1] + Math.SQRT2,
        distances[row + 1] + Math.SQRT2,
      )
    }
  blur({ ...ground, data: distances }, 2)
  for (let node = 0; node < data.length; node++) {
    const distance = distances[node]
    plain.data[node] = Math.min(
      plain.data[node],
      sea + rise * (distance < 0 ? 3 * distance : distance * (0.15 + (0.02 * distance) / pace)),
    )
  }
}

/**
 * Raises the ground to the plain, with a rounded fillet where they meet. Overwrites `plain` with
 * how fully sediment covers each node, from 0 to 1.
 */
export function bury({ drainage, rise, mask }: Land, plain: Grid, pace: number): void {
  const { data } = drainage.ground
  const fillet = 1.5 * rise * Math.max(pace, 0.5)
  for (let node = 0; node < data.length; node++) {
    const gap = plain.data[node] - data[node] + fillet / 2
    const free = data[node] <= drainage.sea ? 0 : mask ? smoothstep(0, 0.5, mask[node]) : 1
    data[node] +=
      free * (gap > fillet ? gap - fillet / 2 : gap > 0 ? (gap * gap) / (2 * fillet) : 0)
    plain.data[node] =
      free *
      smoothstep(-1.5 * fillet, 0.5 * fillet, gap) *
      (0.7 + 0.3 * smoothstep(0, 6 * fillet, gap))
  }
}

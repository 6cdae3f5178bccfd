/**
 * Valley floors. Each river is raised by the depth of its sediment, and that height is spread to
 * either side, a great river's overruling a small one's. What lies under this plain is buried, and
 * near a great river what stands a little above it is planed off.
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

/** Mostly a short way, and a little much further. `pace` is the grid's nodes in a 256th of the bounds. */
function spread(grid: Grid, pace: number): Grid {
  blur(grid, Math.ceil(6 * pace * pace))
  const far = halved(halved(grid))
  blur(far, Math.ceil(3 * pace * pace))
  const { data } = doubled(doubled(far))
  for (let node = 0; node < data.length; node++) grid.data[node] += 0.2 * data[node]
  return grid
}

/** How high each river's sediment lies, and how much say it has. Steep streams keep none. */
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

  // It thins towards a lake or the sea, so that no step stands at the shore.
  for (let point = count - 1; point >= 0; point--) {
    const [at, below] = [node[point], next[point]]
    const strength = (size[point] - 10) / (size[point] + 60)
    const calm = 1 / (1 + (slopes[point] * slopes[point]) / 0.12)
    const most =
      below >= 0 ? tops[below] - surface[node[below]] + 0.1 * rise : surface[at] > sea ? 1 : 0
    const isAfloat = surface[at] > ground.data[at] + unit
    tops[point] =
      surface[at] + (isAfloat ? 0 : Math.min(deposition * 20 * unit * strength * calm, most))
    weights[point] = isAfloat ? 0 : strength * strength * strength * calm * calm
  }
  // It never stands above the water that brought it, so a lake is not dammed.
  for (let point = 0; point < count; point++)
    if (main[point] >= 0)
      tops[point] = Math.max(
        surface[node[point]],
        Math.min(tops[point], tops[main[point]] - 0.01 * rise),
      )
  return { tops, weights }
}

/** How high sediment can stand at each node: a little above the river that the node drains to. So a plateau's plain does not spill over its cliffs. */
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

/** Planes the ground, and gives the plain, which lies far under it wherever there is to be none. */
export function floodPlain(land: Land, rivers: Network, deposition: number): Grid {
  const { drainage, rise, mask, softness } = land
  const { width, height, data } = drainage.ground
  const [unit, step] = [rise * rivers.pace, Math.max(1, 4 * rivers.pace)]
  const pace = (4 * rivers.pace) / step
  const shape: Shape = { width: (width - 1) / step + 1, height: (height - 1) / step + 1 }
  const [total, moment, planing, sag] = [0, 1, 2, 3].map(() => gridOf(shape))
  function add(node: number, weight: number, top: number): void {
    const x = node % width
    const at = (((node - x) / width / step + 0.5) | 0) * shape.width + ((x / step + 0.5) | 0)
    total.data[at] += weight
    moment.data[at] += weight * top
  }

  const { tops, weights } = sedimentOf(land, rivers, deposition)
  for (let point = 0; point < rivers.count; point++)
    add(rivers.node[point], (4 * pace * weights[point]) / step, tops[point])
  const presence = spread(copyOf(total), pace).data
  // The beds of lakes and of the sea hold it down.
  for (let node = 0; node < data.length; node++)
    if (drainage.surface[node] > data[node] + unit)
      add(node, 0.15 / (step * step), data[node] - unit)
  for (const grid of [total, moment]) spread(grid, pace)
  for (let at = 0; at < presence.length; at++) {
    const absence = 0.002 / (presence[at] + 0.002)
    moment.data[at] = total.data[at] > 1e-12 ? moment.data[at] / total.data[at] : 0
    sag.data[at] = 40 * unit * absence * absence + smoothstep(1e-5, 0, presence[at])
    planing.data[at] = 22 * deposition * unit * smoothstep(0, 0.12, presence[at])
  }

  const overhang = copyOf(resampled(ceilingOf(land, rivers, tops), shape.width))
  for (let at = 0; at < presence.length; at++)
    overhang.data[at] =
      Math.min(Math.max(0, moment.data[at] - overhang.data[at] - 3 * unit), 40 * unit) *
      smoothstep(0, 0.002, presence[at])
  blur(overhang, Math.ceil(3 * pace * pace))
  for (let at = 0; at < presence.length; at++) sag.data[at] += 1.5 * overhang.data[at]

  const plain = resampled(moment, width)
  const wear = resampled(planing, width).data
  for (let node = 0; node < data.length; node++) {
    const above = data[node] - Math.max(plain.data[node], drainage.sea)
    const most = wear[node] * Math.min(1, 2 * softness[node]) * (mask ? mask[node] : 1)
    if (above <= 0 || most <= 0) continue
    // The lesser of the two, with the corner rounded.
    data[node] -=
      (above * most) /
      Math.sqrt(Math.sqrt(above * above * above * above + most * most * most * most))
  }
  const sunk = resampled(sag, width).data
  for (let node = 0; node < data.length; node++) plain.data[node] -= sunk[node]
  return plain
}

/** Lets the plain rise only gently from the shore. So the coast stays where it is, and the rivers reach it. `room` takes the distances. */
export function keepCoast(
  { drainage: { ground, sea }, rise }: Land,
  plain: Grid,
  pace: number,
  room: Float32Array,
): void {
  const { width, data } = ground
  if (!data.some((height) => height <= sea)) return
  for (let node = 0; node < data.length; node++) room[node] = data[node] > sea ? 1e4 : -1
  for (const way of [1, -1])
    for (
      let count = width + 1, node = way > 0 ? count : data.length - 1 - count;
      count < data.length;
      count++, node += way
    ) {
      const row = node - way * width
      room[node] = Math.min(
        room[node],
        room[node - way] + 1,
        room[row] + 1,
        room[row - 1] + Math.SQRT2,
        room[row + 1] + Math.SQRT2,
      )
    }
  blur({ ...ground, data: room }, 2)
  for (let node = 0; node < data.length; node++) {
    const distance = room[node]
    plain.data[node] = Math.min(
      plain.data[node],
      sea + rise * (distance < 0 ? 3 * distance : distance * (0.15 + (0.02 * distance) / pace)),
    )
  }
}

/** Raises the ground to the plain, with a fillet where they meet. Leaves in the plain's place how well it is covered, from 0 to 1. */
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

/** Fills small hollows, and gives the large ones their water. */
import { type Drainage, LEAST_FALL } from './drainage.ts'
import { smoothstep } from './grids.ts'
import type { Land } from './stream-power.ts'

/** The water table where there is no lake: far under any ground. */
export const DRY = -1

/** In 1024ths of the bounds, squared. A smaller hollow is filled. */
const LEAST_LAKE = 300
/** In nodes: how far round a lake its level is kept. */
const SHORE = 3

/**
 * Adds to the first `count` of `nodes` those that `take` takes, ring after ring, and gives their number.
 * `take` must refuse a node the second time.
 */
function grow(
  { ring, order: nodes }: Drainage,
  count: number,
  rings: number,
  take: (node: number) => boolean,
): number {
  let [start, end] = [0, count]
  for (let left = rings; left > 0 && start < end; left--)
    for (const last = end; start < last; start++)
      for (let way = 0; way < 8; way++) {
        const next = nodes[start] + ring[way]
        if (next >= 0 && next < nodes.length && take(next)) nodes[end++] = next
      }
  return end
}

/** In 1024ths of the bounds, squared. */
const LEAST_SEA = 2000

/** A small dip below sea level is no sea, and must not swallow a river. It is raised to that level. */
export function raisePuddles(drainage: Drainage, pace: number): void {
  const { ground, sea, order: members } = drainage
  const { data } = ground
  const isSeen = drainage.sector.fill(0)
  const take = (node: number): boolean => data[node] <= sea && !isSeen[node] && ++isSeen[node] > 0
  for (let start = 0; sea > -1 && start < data.length; start++) {
    if (!take(start)) continue
    members[0] = start
    const count = grow(drainage, 1, Infinity, take)
    if (count < LEAST_SEA * pace * pace)
      for (const node of members.subarray(0, count)) data[node] = sea + LEAST_FALL
  }
}

/**
 * Fills `table` with the water table: a lake's level in it and around it, and elsewhere something under
 * the ground. So the shore lies wherever the ground meets that level, however fine its detail.
 */
export function settleLakes(
  { drainage, rise, mask }: Land,
  pace: number,
  table: Float32Array,
  calm: Float32Array,
): void {
  const { ground, surface, sea, order: members } = drainage
  const { data } = ground
  const unit = rise * pace
  drainage.flood()
  const isSeen = drainage.sector.fill(0)
  table.fill(DRY)
  for (let start = 0; start < data.length; start++) {
    const isInHollow = (node: number): boolean =>
      !isSeen[node] &&
      surface[node] > data[node] &&
      data[node] > sea &&
      Math.abs(surface[node] - surface[start]) < unit / 2
    if (surface[start] <= data[start] || !isInHollow(start)) continue
    members[0] = start
    isSeen[start] = 1
    const count = grow(drainage, 1, Infinity, (node) => isInHollow(node) && ++isSeen[node] > 0)
    const nodes = members.subarray(0, count)
    const level = nodes.reduce((least, node) => Math.min(least, surface[node]), Infinity)
    const isLake =
      count >= Math.max(6, LEAST_LAKE * pace * pace) &&
      nodes.some((node) => data[node] < level - 1.5 * unit)
    for (const node of nodes)
      if (isLake && data[node] < level) table[node] = level
      else data[node] += (surface[node] - data[node]) * (mask ? smoothstep(0, 0.5, mask[node]) : 1)
    if (!isLake) {
      // Detail on the rim would make it a hollow again.
      grow(drainage, count, count < 8 ? 0 : SHORE, (node) => {
        if (calm[node] === 1 || data[node] > level + rise / 4) return false
        calm[node] = 1
        return true
      })
      continue
    }
    grow(drainage, count, SHORE, (node) => {
      if (table[node] !== DRY) return false
      // Below the outlet, it follows the river's bed down.
      table[node] = data[node] < level ? data[node] - rise / 4 : level
      return true
    })
  }
}

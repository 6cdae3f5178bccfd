/** Fills small hollows with ground, and turns large ones into lakes. */
import { type Drainage, LEAST_FALL } from './drainage.ts'
import { smoothstep } from './grids.ts'
import type { Land } from './stream-power.ts'

/** The water table where there is no lake: far below any ground. */
export const DRY = -1

/** The smallest area of a lake, in squares of 1/1024 of the bounds. A smaller hollow is filled. */
const LEAST_LAKE = 300
/** How far around a lake the water table stays at the lake's height, in nodes. */
const SHORE = 3

/**
 * A breadth-first search of at most `rings` rings, from the first `count` nodes in
 * `drainage.order`. Appends each neighbour that `take` accepts, and returns the new count. `take`
 * must not accept a node twice.
 */
function grow(
  { ring, order: nodes }: Drainage,
  count: number,
  rings: number,
  take: (node: number) => boolean,
): number {
  let start = 0
  let end = count
  for (let ringsLeft = rings; ringsLeft > 0 && start < end; ringsLeft--)
    for (const last = end; start < last; start++)
      for (let direction = 0; direction < 8; direction++) {
        const next = nodes[start] + ring[direction]
        if (next >= 0 && next < nodes.length && take(next)) nodes[end++] = next
      }
  return end
}

/** The smallest area of a sea, in squares of 1/1024 of the bounds. */
const LEAST_SEA = 2000

/**
 * Raises small dips below sea level to just above it, so that they do not swallow rivers as a sea
 * would.
 */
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
 * Fills `table` with the water table: a lake's height in and around the lake, and elsewhere a
 * height below the ground. The shore is then wherever the ground meets the table, however fine its
 * detail.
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
    // Collect this hollow's nodes. It is a lake if it is both wide and deep enough.
    members[0] = start
    isSeen[start] = 1
    const count = grow(drainage, 1, Infinity, (node) => isInHollow(node) && ++isSeen[node] > 0)
    const nodes = members.subarray(0, count)
    const waterHeight = nodes.reduce((least, node) => Math.min(least, surface[node]), Infinity)
    const isLake =
      count >= Math.max(6, LEAST_LAKE * pace * pace) &&
      nodes.some((node) => data[node] < waterHeight - 1.5 * unit)
    for (const node of nodes)
      if (isLake && data[node] < waterHeight) table[node] = waterHeight
      else data[node] += (surface[node] - data[node]) * (mask ? smoothstep(0, 0.5, mask[node]) : 1)
    if (!isLake) {
      // Mark the rim as calm, since detail added there would make it a hollow again.
      grow(drainage, count, count < 8 ? 0 : SHORE, (node) => {
        if (calm[node] === 1 || data[node] > waterHeight + rise / 4) return false
        calm[node] = 1
        return true
      })
      continue
    }
    grow(drainage, count, SHORE, (node) => {
      if (table[node] !== DRY) return false
      // Below the outlet, the table follows the river's bed down.
      table[node] = data[node] < waterHeight ? data[node] - rise / 4 : waterHeight
      return true
    })
  }
}

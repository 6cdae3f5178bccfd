/**
 * Turns the eroded grid into the planes that a field reads, adding plains, rivers, lakes and masks.
 */
import { bury, floodPlain, keepCoast } from './alluvium.ts'
import type { Survey, World } from './coarse-to-fine.ts'
import { addFans } from './fans.ts'
import { blur, clamp, type Grid, smoothstep } from './grids.ts'
import { settleLakes } from './lakes.ts'
import { traceRivers } from './network.ts'
import { saltOf } from './random.ts'
import { carve, meander } from './rivers.ts'
import type { Land } from './stream-power.ts'
import { detailOf, drawRills, wearOf } from './surface-detail.ts'

/**
 * Restores the land's mean height to the source's. The coast stays in place and heights keep their
 * order, so the rivers still run downhill.
 */
function restoreMean({ drainage: { ground, sea }, mask }: Land, source: Grid): void {
  const { data } = ground
  const shareAt = (node: number): number =>
    (data[node] > sea ? (data[node] - sea) / (data[node] - sea + 0.1) : 0) * (mask ? mask[node] : 1)
  let lost = 0
  let shares = 1e-9
  for (let node = 0; node < data.length; node++) {
    lost += source.data[node] - data[node]
    shares += shareAt(node)
  }
  const lift = clamp(lost / shares, -0.08, 0.1)
  for (let node = 0; node < data.length; node++) data[node] += lift * shareAt(node)
}

/**
 * Compresses the highest ground so that none exceeds the source's maximum or, with a `side` of −1,
 * does the same for the minimum. Heights keep their order.
 */
function holdWithin(ground: Float32Array, source: Float32Array, side: number): void {
  let limit = -Infinity
  let furthest = -Infinity
  for (let node = 0; node < ground.length; node++) {
    limit = Math.max(limit, side * source[node])
    furthest = Math.max(furthest, side * ground[node])
  }
  const excess = furthest - limit
  for (let node = 0; excess > 0 && node < ground.length; node++) {
    const past = side * ground[node] - (limit - 2 * excess)
    if (past > 0) ground[node] -= (side * past * past) / (9 * excess)
  }
}

/** Above this `World.slope`, the sediment is scaled down. */
const STEEPEST_FOR_PLAINS = 3

/**
 * Returns eight planes: ground, source, gully strength, grain height, water table, flow, wear and
 * deposit. They reuse the land's arrays, since at the highest resolution each takes 76 MB.
 */
export function* finish(
  land: Land,
  survey: Survey,
  world: World,
  deposition: number,
): Generator<void, Float32Array[]> {
  const { cells, source } = survey
  const { ground } = land.drainage
  const pace = cells / 1024
  const rivers = traceRivers(land, pace)
  // The sediment's depth scales with the slope, so without a cap it would bury land of many small,
  // steep hills.
  const sediment = deposition * world.freedom * Math.min(1, STEEPEST_FOR_PLAINS / world.slope)
  const plain = floodPlain(land, rivers, sediment)
  yield
  addFans(plain, land, rivers, sediment, land.load)
  keepCoast(land, plain, pace, land.load)
  bury(land, plain, pace)
  const deposit = plain.data
  meander(land, rivers, saltOf(world.seed, 5))
  const flow = drawRills(land, cells, deposit)
  // From 0 to 1: where fine detail is to be suppressed, since it could dam the water.
  const calm = land.change.fill(0)
  const table = land.load
  carve(land, rivers, flow, calm)
  yield
  restoreMean(land, source)
  for (const side of [1, -1]) holdWithin(ground.data, source.data, side)
  // The ground is read as a B-spline, which smooths it by this much. Apply that before the lakes
  // are found, since it is the smoothed ground that must drain.
  blur(ground, 1, 1 / 6)
  settleLakes(land, pace, table, calm)
  for (let node = 0; node < flow.length; node++)
    flow[node] *=
      table[node] > ground.data[node] ? 0 : smoothstep(-land.rise, 0, ground.data[node] - world.sea)
  return [
    ground.data,
    source.data,
    ...detailOf(land, survey, world, calm, deposit),
    table,
    flow,
    wearOf(land, survey, world, deposit),
    deposit,
  ]
}

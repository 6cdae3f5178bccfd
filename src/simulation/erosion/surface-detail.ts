/**
 * Computes the planes that accompany the heights: the flow of small streams, the strength of fine
 * detail, and wear.
 */

import type { Survey, World } from './coarse-to-fine.ts'
import { blur, clamp, copyOf, doubled, resampled, type Shape, smoothstep } from './grids.ts'
import { LEAST_SIZE } from './network.ts'
import { noiseGrid, saltOf } from './random.ts'
import type { Land } from './stream-power.ts'

/**
 * Returns the flow of streams too small to be traced as lines, hidden where sediment covers them.
 * Overwrites `catchment`.
 */
export function drawRills(
  { catchment, drainage }: Land,
  cells: number,
  cover: Float32Array,
): Float32Array {
  const maxFlow = Math.sqrt(LEAST_SIZE / 1024)
  for (let node = 0; node < catchment.length; node++)
    catchment[node] =
      Math.min(maxFlow, Math.sqrt(Math.sqrt(catchment[node]) / cells)) * (1 - cover[node])
  blur({ ...drainage.ground, data: catchment }, 1, 1 / 6)
  return catchment
}

/** Returns smooth noise for each node of a grid. It is made at half the resolution, and `size` is its cell there. */
function patchesOver({ width, height }: Shape, size: number, salt: number): Float32Array {
  const noise = doubled(
    noiseGrid({ width: (width + 1) >> 1, height: (height + 1) >> 1 }, size, salt),
  )
  if (noise.width === width && noise.height === height) return noise.data
  // At the coarsest resolution a side may have an odd number of cells. It comes back a node short, so the edge is repeated.
  return Float32Array.from({ length: width * height }, (_, node) => {
    const x = Math.min(node % width, noise.width - 1)
    const y = Math.min(Math.floor(node / width), noise.height - 1)
    return noise.data[y * noise.width + x]
  })
}

/**
 * Returns two planes that control the detail added between nodes: the strength of the gullies, and
 * the height of the grain. Gullies come in patches, and crests are rocky.
 */
export function detailOf(
  land: Land,
  { source, cells }: Survey,
  { seed, sea, freedom }: World,
  calm: Float32Array,
  deposit: Float32Array,
): Float32Array[] {
  const { drainage, rise, mask } = land
  const { data } = drainage.ground
  // Reuse three arrays that the simulation has finished with.
  const rough = calm
  const grain = land.softness
  const rounded = drainage.surface
  const patches = patchesOver(source, Math.max(2, (9 * cells) / 1024), saltOf(seed, 6))
  rounded.set(data)
  blur({ ...source, data: rounded }, 1)
  for (let node = 0; node < data.length; node++) {
    const free =
      freedom *
      (1 - calm[node]) *
      (mask ? mask[node] : 1) *
      smoothstep(0, 1.5 * rise, data[node] - sea)
    const crest = clamp((data[node] - rounded[node]) / (0.3 * rise), 0, 1)
    rough[node] =
      free * (0.8 + 0.45 * patches[node]) * (1 - 0.6 * smoothstep(0, 0.7, deposit[node]))
    grain[node] = free * rise * (1 - 0.6 * deposit[node] + 1.5 * crest)
  }
  return [rough, grain]
}

/**
 * Returns the wear, from 0 to 1: the height that a node has lost, minus half the mean loss around
 * it. Overwrites `drainage.lean`.
 */
export function wearOf(
  { drainage }: Land,
  { source }: Survey,
  { slope, variety }: World,
  deposit: Float32Array,
): Float32Array {
  const wear = drainage.lean
  for (let node = 0; node < wear.length; node++)
    wear[node] = source.data[node] - drainage.ground.data[node]
  const blurred = copyOf(resampled({ ...source, data: wear }, variety.width))
  blur(blurred, 4)
  const meanLoss = resampled(blurred, source.width).data
  const halfWorn = slope / 85
  for (let node = 0; node < wear.length; node++) {
    const lost = Math.max(0, wear[node] - meanLoss[node] / 2)
    wear[node] = (lost / (lost + halfWorn)) * (1 - deposit[node])
  }
  return wear
}

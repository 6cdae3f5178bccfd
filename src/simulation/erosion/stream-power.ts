/**
 * One step of erosion. A river cuts as the root of its catchment times its slope, solved implicitly
 * from the mouth upwards (Braun and Willett, 2013). It drops part of what was cut above it (Yuan and
 * others, 2019), and a slope that is too steep slides.
 */
import { type Drainage, LEAST_FALL, OUTLET } from './drainage.ts'

export interface Land {
  readonly drainage: Drainage
  /** The usual rise from a node to the next. All slopes are measured by it, so the unit of height does not matter. */
  readonly rise: number
  /** No outlet is cut below this. */
  readonly base: number
  /** Multiplies the cutting. */
  readonly softness: Float32Array
  readonly rain?: Float32Array
  /** The rain of each node's catchment. */
  readonly catchment: Float32Array
  /** What the last step took from each node. Within a step, what is added to it. */
  readonly change: Float32Array
  /** The sediment that reaches each node. */
  readonly load: Float32Array
  /** Where the land may change, from 0 to 1. */
  readonly mask?: Float32Array
}

export interface Rates {
  readonly cutting: number
  readonly settling: number
  /** In rises. */
  readonly talus: number
  /** The length of a diagonal, for cutting. */
  readonly diagonalRun: number
}

/** Passes water and sediment downstream, and leaves in `change` what settles. */
export function carry(
  { drainage, rise, rain, catchment, change, load }: Land,
  settling: number,
): void {
  const { order, sector, lean, axial, diagonal, surface } = drainage
  const { data } = drainage.ground
  if (rain) catchment.set(rain)
  else catchment.fill(1)
  load.fill(0)
  for (let index = 0; index < order.length; index++) {
    const node = order[index]
    const way = sector[node]
    const cut = change[node]
    change[node] = 0
    if (way === OUTLET) continue
    const water = catchment[node]
    const carried = load[node]
    const depth = surface[node] - data[node]
    const settled =
      depth > 0
        ? Math.min(0.15 * carried, depth / 2 + 0.01 * rise)
        : (settling * carried) / (water + settling + 1e-9)
    const passed = depth > 0 ? carried / 2 - settled : carried - settled + cut
    const share = lean[node]
    change[node] = settled
    catchment[node + axial[way]] += water * (1 - share)
    catchment[node + diagonal[way]] += water * share
    load[node + axial[way]] += passed * (1 - share)
    load[node + diagonal[way]] += passed * share
  }
}

/** An outlet on the edge sinks as if its river went on to the base, half a grid away. It never stands above the land behind it. */
function cutOutlet(
  { drainage, base, catchment, softness }: Land,
  node: number,
  cutting: number,
): void {
  const { width, height, data } = drainage.ground
  if (data[node] <= drainage.sea) return
  const x = node % width
  const y = (node - x) / width
  const inward =
    (x === 0 ? 1 : x === width - 1 ? -1 : 0) + (y === 0 ? width : y === height - 1 ? -width : 0)
  const power =
    (2 * cutting * softness[node] * Math.sqrt(catchment[node])) / Math.max(width, height)
  const behind = data[node + inward]
  const sunk = data[node] > base ? (data[node] + power * base) / (1 + power) : data[node]
  data[node] = Math.min(sunk, Math.max(behind, 2 * behind - data[node + 2 * inward]))
  drainage.surface[node] = Math.max(data[node], drainage.sea)
}

/** Adds `change` to the ground, cuts it, and leaves in `change` what was cut. */
export function cut(land: Land, { cutting, talus, diagonalRun }: Rates): void {
  const { drainage, rise, softness, catchment, change } = land
  const { order, sector, lean, axial, diagonal, surface, sea } = drainage
  const { data } = drainage.ground
  for (let index = order.length - 1; index >= 0; index--) {
    const node = order[index]
    const way = sector[node]
    if (way === OUTLET) {
      cutOutlet(land, node, cutting)
      change[node] = 0
      continue
    }
    const share = lean[node]
    const below = surface[node + axial[way]] * (1 - share) + surface[node + diagonal[way]] * share
    const raised = data[node] + change[node]
    let lowered = raised
    if (raised > below) {
      const run = 1 + share * (diagonalRun - 1)
      const soft = softness[node]
      const sliding =
        Math.max(0, 1 - (talus * rise * (run + 0.3 * share)) / (raised - below)) *
        Math.min(1, 2 * soft)
      const power = (cutting * soft * Math.sqrt(catchment[node])) / run + sliding
      lowered = Math.max((raised + power * below) / (1 + power), Math.min(raised, sea + LEAST_FALL))
    }
    change[node] = raised - lowered
    data[node] = lowered
    surface[node] = Math.max(lowered, below + 2 * LEAST_FALL, sea)
  }
}

/**
 * One step of erosion. A river cuts at a rate of √catchment × slope, solved implicitly from the
 * mouth upwards (Braun and Willett, 2013). It deposits part of what was cut upstream (Yuan and
 * others, 2019), and slopes that are too steep slide.
 */
import { type Drainage, LEAST_FALL, OUTLET } from './drainage.ts'

/** The state of the simulation on one grid. Each array has a value per node. */
export interface Land {
  readonly drainage: Drainage
  /**
   * The typical rise from one node to the next. All slopes are relative to it, so the unit of
   * height does not matter.
   */
  readonly rise: number
  /** No outlet is cut below this. */
  readonly base: number
  /** Multiplies the rate of cutting. */
  readonly softness: Float32Array
  readonly rain?: Float32Array
  /** The total rain that drains through each node. */
  readonly catchment: Float32Array
  /** After `cut`, the height that was removed. Between `carry` and `cut`, the height to add. */
  readonly change: Float32Array
  /** The sediment that reaches each node. */
  readonly load: Float32Array
  /** Where the land may change, from 0 to 1. */
  readonly mask?: Float32Array
}

export interface Rates {
  /** How fast rivers cut. */
  readonly cutting: number
  /** How readily sediment settles. */
  readonly settling: number
  /** The steepest slope that does not slide, as a multiple of `rise`. */
  readonly talus: number
  /** The length of a diagonal step, in cells, as used for cutting. */
  readonly diagonalRun: number
}

/** Carries water and sediment downstream, and stores in `change` the sediment that settles. */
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
    const direction = sector[node]
    const cut = change[node]
    change[node] = 0
    if (direction === OUTLET) continue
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
    catchment[node + axial[direction]] += water * (1 - share)
    catchment[node + diagonal[direction]] += water * share
    load[node + axial[direction]] += passed * (1 - share)
    load[node + diagonal[direction]] += passed * share
  }
}

/**
 * Lowers an outlet on the grid's edge, as if its river continued to `base`, half a grid away. It
 * never ends up higher than the land behind it.
 */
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

/**
 * Adds `change` to the ground, erodes the ground, and stores in `change` the height that was
 * removed.
 */
export function cut(land: Land, { cutting, talus, diagonalRun }: Rates): void {
  const { drainage, rise, softness, catchment, change } = land
  const { order, sector, lean, axial, diagonal, surface, sea } = drainage
  const { data } = drainage.ground
  for (let index = order.length - 1; index >= 0; index--) {
    const node = order[index]
    const direction = sector[node]
    if (direction === OUTLET) {
      cutOutlet(land, node, cutting)
      change[node] = 0
      continue
    }
    const share = lean[node]
    const below =
      surface[node + axial[direction]] * (1 - share) + surface[node + diagonal[direction]] * share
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

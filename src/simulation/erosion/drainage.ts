/**
 * Where water goes. Hollows fill by priority flood (Barnes, Lehman and Mulla, 2014). Each node then
 * drains to two neighbours that lie side by side, one along an axis and one diagonal, much as in
 * Tarboton's scheme (1997). Chance has a say in which, so that rivers do not follow the grid.
 */
import type { Grid } from './grids.ts'
import { hash } from './random.ts'

/** The least fall of water from a node to the next. Heights lie between 0 and 1, so float32 holds it. */
export const LEAST_FALL = 1 / 4194304

/** The sector of a node from which water leaves the grid. */
export const OUTLET = 8

const BUCKETS = 1 << 16
const UNREACHED = 8

/** How much of its fair share the second neighbour gets. With more, slopes favour the directions between the eight; with less, those. */
const SPREAD = 0.85

/** By four random bits: what a way's fall is multiplied by, along an axis and then on a diagonal. The least fall comes to over 1. */
const CHANCES = /* @__PURE__ */ Float64Array.from(
  { length: 32 },
  (_, index) => (0.1 + 0.12 * (index & 15)) * (index < 16 ? 1 : Math.SQRT1_2) * (1 << 26),
)

/** A way's slope as a whole number, with the way in its last three bits. */
const keyOf = (fall: number, dice: number, way: number): number =>
  ((fall * CHANCES[((dice >>> (4 * way)) & 15) | ((way & 1) << 4)]) << 3) | way

/** With no branch, which would be guessed wrong half the time. */
const greater = (a: number, b: number): number => (a - (((a - b) | 0) & ((a - b) >> 31))) | 0

export class Drainage {
  readonly ground: Grid
  readonly sea: number
  /** Of the water, which outside lakes is that of the ground. */
  readonly surface: Float32Array
  /** The steps to a node's neighbours, going round from the next in its row. */
  readonly ring: Int32Array
  /** Water leaves a node between this neighbour and the next. */
  readonly sector: Uint8Array
  /** By sector: the steps to its neighbour along an axis, and to its diagonal one. */
  readonly axial: Int32Array
  readonly diagonal: Int32Array
  /** Of a node's water, the share that goes diagonally. */
  readonly lean: Float32Array
  /** Every node before those that it drains to. A flood uses it for its queue. */
  readonly order: Int32Array
  private readonly counts: Uint8Array

  constructor(ground: Grid, sea: number) {
    const { width, data } = ground
    this.ground = ground
    this.sea = sea
    this.surface = new Float32Array(data.length)
    this.ring = Int32Array.of(1, width + 1, width, width - 1, -1, -width - 1, -width, 1 - width)
    this.sector = new Uint8Array(data.length)
    this.axial = Int32Array.of(...this.ring.map((_, way) => this.ring[(way + 1) & 6]), 0)
    this.diagonal = Int32Array.of(...this.ring.map((_, way) => this.ring[way | 1]), 0)
    this.lean = new Float32Array(data.length)
    this.order = new Int32Array(data.length)
    this.counts = new Uint8Array(data.length)
  }

  /**
   * Finds the surface, which falls along some way from every node to the edge or the sea. Nodes are
   * taken by the height of their ground, so the way across a lake follows its bed.
   */
  flood(): void {
    const { ground, sea, surface, ring, order: links } = this
    const { width, height, data } = ground
    const heads = new Int32Array(BUCKETS).fill(-1)
    for (let y = 0, node = 0; y < height; y++)
      for (let x = 0; x < width; x++, node++) {
        surface[node] = UNREACHED
        if (data[node] > sea && x > 0 && y > 0 && x < width - 1 && y < height - 1) continue
        const bucket = bucketOf(data[node])
        surface[node] = Math.max(data[node], sea)
        links[node] = heads[bucket]
        heads[bucket] = node
      }
    const last = data.length - width - 1
    for (let lowest = 0; lowest < BUCKETS; ) {
      const node = heads[lowest]
      if (node < 0) {
        lowest++
        continue
      }
      heads[lowest] = links[node]
      const level = surface[node] + LEAST_FALL
      // A step off one side lands on the other, which has been reached.
      // So has every node of the first and the last row, which stand in for the rows that are missing.
      const above = node > width ? node - width : 1
      const below = node < last ? node + width : last + 2
      let ways =
        +(surface[node < data.length - 1 ? node + 1 : node] === UNREACHED) |
        (+(surface[below + 1] === UNREACHED) << 1) |
        (+(surface[below] === UNREACHED) << 2) |
        (+(surface[below - 1] === UNREACHED) << 3) |
        (+(surface[node > 0 ? node - 1 : node] === UNREACHED) << 4) |
        (+(surface[above - 1] === UNREACHED) << 5) |
        (+(surface[above] === UNREACHED) << 6) |
        (+(surface[above + 1] === UNREACHED) << 7)
      for (; ways !== 0; ways &= ways - 1) {
        const next = node + ring[31 - Math.clz32(ways & -ways)]
        const bucket = bucketOf(data[next])
        surface[next] = Math.max(data[next], level)
        links[next] = heads[bucket]
        heads[bucket] = next
        if (bucket < lowest) lowest = bucket
      }
    }
  }

  /** Finds each node's sector from the surface, and the order. */
  route(salt: number): void {
    const { ground, sea, surface, ring, sector, lean, axial, diagonal, counts: donors } = this
    const { width, height } = ground
    sector.fill(OUTLET)
    donors.fill(0)
    for (let y = 1; y < height - 1; y++)
      for (let node = y * width + 1, end = node + width - 2; node < end; node++) {
        const level = surface[node]
        if (level <= sea) continue
        const dice = hash(node, salt)
        let steepest = keyOf(level - surface[node + 1], dice, 0)
        steepest = greater(steepest, keyOf(level - surface[node + width + 1], dice, 1))
        steepest = greater(steepest, keyOf(level - surface[node + width], dice, 2))
        steepest = greater(steepest, keyOf(level - surface[node + width - 1], dice, 3))
        steepest = greater(steepest, keyOf(level - surface[node - 1], dice, 4))
        steepest = greater(steepest, keyOf(level - surface[node - width - 1], dice, 5))
        steepest = greater(steepest, keyOf(level - surface[node - width], dice, 6))
        steepest = greater(steepest, keyOf(level - surface[node - width + 1], dice, 7))
        if (steepest < 8) continue
        const best = steepest & 7
        const isBefore = +(
          surface[node + ring[(best + 7) & 7]] < surface[node + ring[(best + 1) & 7]]
        )
        const isDiagonal = best & 1
        const own = level - surface[node + ring[best]]
        const fall = level - surface[node + ring[(best + 1 - 2 * isBefore) & 7]]
        const side = (fall + Math.abs(fall)) / 2
        const sideWeight = side * side * (1 + isDiagonal)
        const part = (SPREAD * sideWeight) / (sideWeight + own * own * (2 - isDiagonal))
        const share = Math.fround(isDiagonal + part * (1 - 2 * isDiagonal))
        const way = (best - isBefore) & 7
        sector[node] = way
        lean[node] = share
        donors[node + axial[way]] += +(share < 1)
        donors[node + diagonal[way]] += +(share > 0)
      }
    this.sort()
  }

  private sort(): void {
    const { sector, lean, order, axial, diagonal, counts: donors } = this
    const SORTED = 255
    for (let start = 0, count = 0, passed = 0; start < order.length; start++) {
      if (donors[start] !== 0) continue
      for (order[count++] = start; passed < count; ) {
        const node = order[passed++]
        const way = sector[node]
        donors[node] = SORTED
        if (way === OUTLET) continue
        if (lean[node] < 1 && --donors[node + axial[way]] === 0) order[count++] = node + axial[way]
        if (lean[node] > 0 && --donors[node + diagonal[way]] === 0)
          order[count++] = node + diagonal[way]
      }
    }
  }
}

const bucketOf = (height: number): number =>
  height <= 0 ? 0 : height >= 1 ? BUCKETS - 1 : (height * BUCKETS) | 0

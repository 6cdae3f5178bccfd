/**
 * Routes water over a grid. Hollows are filled by priority flood (Barnes, Lehman and Mulla, 2014).
 * Each node then drains to two adjacent neighbours, one along an axis and one diagonal, much as in
 * Tarboton's scheme (1997). The choice is partly random, so that rivers do not follow the grid.
 */
import type { Grid } from './grids.ts'
import { hash } from './random.ts'

/**
 * The smallest drop of the water's surface from one node to the next: 2⁻²². Heights lie between 0
 * and 1, so float32 can resolve it.
 */
export const LEAST_FALL = 1 / 4194304

/** The sector of a node from which water leaves the grid. */
export const OUTLET = 8

/** The flood's priority queue has this many buckets, over heights from 0 to 1. */
const BUCKETS = 1 << 16
/** Marks a surface that the flood has not reached. It is above any real height. */
const UNREACHED = 8

/**
 * Scales the share of water that the second neighbour gets. A higher value makes slopes favour the
 * directions between the grid's eight, and a lower one favours those eight.
 */
const SPREAD = 0.85

/**
 * Random multipliers for a drop, indexed by four random bits: 16 for a step along an axis, then 16
 * for a diagonal. They are scaled so that even `LEAST_FALL` comes to more than 1.
 */
const CHANCES = /* @__PURE__ */ Float64Array.from(
  { length: 32 },
  (_, index) => (0.1 + 0.12 * (index & 15)) * (index < 16 ? 1 : Math.SQRT1_2) * (1 << 26),
)

/**
 * Returns a sort key: a direction's randomised slope as an integer, with the direction in the low
 * three bits.
 */
const keyOf = (fall: number, randomBits: number, direction: number): number =>
  ((fall * CHANCES[((randomBits >>> (4 * direction)) & 15) | ((direction & 1) << 4)]) << 3) |
  direction

/** The maximum of two integers, without a branch, which would be mispredicted half the time. */
const greater = (a: number, b: number): number => (a - (((a - b) | 0) & ((a - b) >> 31))) | 0

export class Drainage {
  readonly ground: Grid
  readonly sea: number
  /** The height of the water's surface. Outside lakes and the sea it equals the ground. */
  readonly surface: Float32Array
  /** The index offsets of a node's eight neighbours, in circular order from the next in its row. */
  readonly ring: Int32Array
  /**
   * For each node, an index into `ring`: its water leaves between that neighbour and the next. Or
   * `OUTLET`.
   */
  readonly sector: Uint8Array
  /** For each sector, the index offsets of its axial neighbour and (below) of its diagonal one. */
  readonly axial: Int32Array
  readonly diagonal: Int32Array
  /** For each node, the share of its water that goes to the diagonal neighbour. */
  readonly lean: Float32Array
  /**
   * All the nodes, each before those that it drains to. `flood` borrows this array for its queue.
   */
  readonly order: Int32Array
  /** For each node, how many neighbours drain into it (its donors). */
  private readonly counts: Uint8Array

  constructor(ground: Grid, sea: number) {
    const { width, data } = ground
    this.ground = ground
    this.sea = sea
    this.surface = new Float32Array(data.length)
    this.ring = Int32Array.of(1, width + 1, width, width - 1, -1, -width - 1, -width, 1 - width)
    this.sector = new Uint8Array(data.length)
    this.axial = Int32Array.of(
      ...this.ring.map((_, direction) => this.ring[(direction + 1) & 6]),
      0,
    )
    this.diagonal = Int32Array.of(...this.ring.map((_, direction) => this.ring[direction | 1]), 0)
    this.lean = new Float32Array(data.length)
    this.order = new Int32Array(data.length)
    this.counts = new Uint8Array(data.length)
  }

  /**
   * Computes `surface`, so that from every node some path descends to the edge or the sea. Nodes
   * are visited in order of their ground's height, so the path across a lake follows its bed.
   */
  flood(): void {
    const { ground, sea, surface, ring, order: links } = this
    const { width, height, data } = ground
    // Each bucket is a linked list, from `heads` through `links`. Seed them with the edges and the
    // sea.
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
      const spillHeight = surface[node] + LEAST_FALL
      // Build a bit mask of the unreached neighbours. No bounds checks are needed: a step off one
      // side lands on the other side, which is already reached. So are the first and last rows,
      // which stand in for the rows beyond them.
      const above = node > width ? node - width : 1
      const below = node < last ? node + width : last + 2
      let unreached =
        +(surface[node < data.length - 1 ? node + 1 : node] === UNREACHED) |
        (+(surface[below + 1] === UNREACHED) << 1) |
        (+(surface[below] === UNREACHED) << 2) |
        (+(surface[below - 1] === UNREACHED) << 3) |
        (+(surface[node > 0 ? node - 1 : node] === UNREACHED) << 4) |
        (+(surface[above - 1] === UNREACHED) << 5) |
        (+(surface[above] === UNREACHED) << 6) |
        (+(surface[above + 1] === UNREACHED) << 7)
      for (; unreached !== 0; unreached &= unreached - 1) {
        const next = node + ring[31 - Math.clz32(unreached & -unreached)]
        const bucket = bucketOf(data[next])
        surface[next] = Math.max(data[next], spillHeight)
        links[next] = heads[bucket]
        heads[bucket] = next
        if (bucket < lowest) lowest = bucket
      }
    }
  }

  /** Computes `sector`, `lean` and `order` from the surface. */
  route(salt: number): void {
    const { ground, sea, surface, ring, sector, lean, axial, diagonal, counts: donors } = this
    const { width, height } = ground
    sector.fill(OUTLET)
    donors.fill(0)
    for (let y = 1; y < height - 1; y++)
      for (let node = y * width + 1, end = node + width - 2; node < end; node++) {
        const here = surface[node]
        if (here <= sea) continue
        // Pick the steepest direction, after randomising the eight slopes.
        const randomBits = hash(node, salt)
        let steepest = keyOf(here - surface[node + 1], randomBits, 0)
        steepest = greater(steepest, keyOf(here - surface[node + width + 1], randomBits, 1))
        steepest = greater(steepest, keyOf(here - surface[node + width], randomBits, 2))
        steepest = greater(steepest, keyOf(here - surface[node + width - 1], randomBits, 3))
        steepest = greater(steepest, keyOf(here - surface[node - 1], randomBits, 4))
        steepest = greater(steepest, keyOf(here - surface[node - width - 1], randomBits, 5))
        steepest = greater(steepest, keyOf(here - surface[node - width], randomBits, 6))
        steepest = greater(steepest, keyOf(here - surface[node - width + 1], randomBits, 7))
        if (steepest < 8) continue
        const best = steepest & 7
        // The second receiver is the lower of the two neighbours beside that one.
        const isBefore = +(
          surface[node + ring[(best + 7) & 7]] < surface[node + ring[(best + 1) & 7]]
        )
        const isDiagonal = best & 1
        // Split the water between the two by their squared slopes.
        const mainFall = here - surface[node + ring[best]]
        const fall = here - surface[node + ring[(best + 1 - 2 * isBefore) & 7]]
        const side = (fall + Math.abs(fall)) / 2
        const sideWeight = side * side * (1 + isDiagonal)
        const part = (SPREAD * sideWeight) / (sideWeight + mainFall * mainFall * (2 - isDiagonal))
        const share = Math.fround(isDiagonal + part * (1 - 2 * isDiagonal))
        const direction = (best - isBefore) & 7
        sector[node] = direction
        lean[node] = share
        donors[node + axial[direction]] += +(share < 1)
        donors[node + diagonal[direction]] += +(share > 0)
      }
    this.sort()
  }

  /**
   * Sorts the nodes topologically into `order`: a node is appended once all its donors have been.
   */
  private sort(): void {
    const { sector, lean, order, axial, diagonal, counts: donors } = this
    const SORTED = 255
    for (let start = 0, count = 0, passed = 0; start < order.length; start++) {
      if (donors[start] !== 0) continue
      for (order[count++] = start; passed < count; ) {
        const node = order[passed++]
        const direction = sector[node]
        donors[node] = SORTED
        if (direction === OUTLET) continue
        if (lean[node] < 1 && --donors[node + axial[direction]] === 0)
          order[count++] = node + axial[direction]
        if (lean[node] > 0 && --donors[node + diagonal[direction]] === 0)
          order[count++] = node + diagonal[direction]
      }
    }
  }
}

const bucketOf = (height: number): number =>
  height <= 0 ? 0 : height >= 1 ? BUCKETS - 1 : (height * BUCKETS) | 0

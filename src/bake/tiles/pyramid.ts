/** Which tiles a pyramid has, and how they are shared out. */
import type { Bounds } from '../../graph/field.ts'

/** Tiles side by side in one row of one level of one face. */
export interface TileRun {
  readonly face: number
  readonly zoom: number
  readonly x: number
  readonly y: number
  readonly count: number
}

export interface Area {
  readonly zoom: readonly [least: number, most: number]
  readonly bounds: Bounds
  /** Only the tiles that overlap this. */
  readonly region?: Bounds
}

export interface Pyramid extends Area {
  readonly faces: number
  readonly shard: readonly [index: number, count: number]
}

/** Returns the index of the area's first tile along an axis, and the one after its last. */
export function spanOf(
  { bounds, region = bounds }: Area,
  axis: number,
  zoom: number,
): [number, number] {
  const [a, b] = [0, 2].map(
    (end) => ((region[axis + end] - bounds[axis]) / (bounds[axis + 2] - bounds[axis])) * 2 ** zoom,
  )
  const inside = (x: number): number => Math.max(0, Math.min(x, 2 ** zoom))
  return [inside(Math.floor(Math.min(a, b))), inside(Math.ceil(Math.max(a, b)))]
}

/**
 * Yields a shard's part of each zoom level. It has as many tiles as dealing them out in turn would give it, so
 * shards differ by one tile at most; but they lie together, so that they can be baked in runs.
 */
function* sharesOf(
  pyramid: Pyramid,
): Generator<{ face: number; zoom: number; from: number; to: number }> {
  const [index, shards] = pyramid.shard
  let dealt = 0
  for (let zoom = pyramid.zoom[0]; zoom <= pyramid.zoom[1]; zoom++) {
    const [[x0, x1], [y0, y1]] = [0, 1].map((axis) => spanOf(pyramid, axis, zoom))
    const tiles = (x1 - x0) * (y1 - y0)
    for (let face = 0; face < pyramid.faces; face++, dealt = (dealt + tiles) % shards) {
      const rank = (index - dealt + shards) % shards
      const startOf = (position: number): number =>
        position * Math.floor(tiles / shards) + Math.min(position, tiles % shards)
      yield { face, zoom, from: startOf(rank), to: startOf(rank + 1) }
    }
  }
}

export const tileCount = (pyramid: Pyramid): number =>
  [...sharesOf(pyramid)].reduce((sum, { from, to }) => sum + to - from, 0)

/** Yields a shard's tiles as runs of at most `longest` tiles. */
export function* runsOf(pyramid: Pyramid, longest: number): Generator<TileRun> {
  for (const { face, zoom, from, to } of sharesOf(pyramid)) {
    const [[x0, x1], [y0]] = [0, 1].map((axis) => spanOf(pyramid, axis, zoom))
    for (let position = from; position < to; ) {
      const x = x0 + (position % (x1 - x0))
      const count = Math.min(longest, x1 - x, to - position)
      yield { face, zoom, x, y: y0 + Math.floor(position / (x1 - x0)), count }
      position += count
    }
  }
}

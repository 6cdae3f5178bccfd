/**
 * Encodes the parts of a PMTiles archive, version 3, as Protomaps specifies it. The caller
 * compresses the directories.
 */

export const HEADER_BYTES = 127

/** A directory entry, which points to a tile or to a leaf directory. */
export interface Entry {
  readonly id: number
  /** In bytes, from the start of the tile data or of the leaf directories. */
  readonly offset: number
  readonly length: number
}

/** A tile's column and row, and its id in the archive. */
export interface TilePosition {
  readonly x: number
  readonly y: number
  readonly id: number
}

/**
 * Tests whether any wanted tile lies in the square of `side` tiles whose first corner is (x, y).
 */
type Overlaps = (x: number, y: number, side: number) => boolean

/**
 * Yields the wanted tiles of a zoom level in the order of their ids, which follow a Hilbert curve.
 */
export function tilesInOrder(zoom: number, overlaps: Overlaps): Generator<TilePosition> {
  /**
   * Visits a square's four quadrants in the curve's order. The curve's orientation here is given by
   * `isSwapped` (mirrored about the diagonal) and `isFlipped` (rotated by a half turn).
   */
  function* within(
    x: number,
    y: number,
    side: number,
    id: number,
    isSwapped: boolean,
    isFlipped: boolean,
  ): Generator<TilePosition> {
    if (!overlaps(x, y, side)) return
    if (side === 1) return yield { x, y, id }
    const half = side / 2
    for (let quadrant = 0; quadrant < 4; quadrant++) {
      const corner = [quadrant >> 1, (quadrant ^ (quadrant >> 1)) & 1].map(
        (bit) => bit ^ +isFlipped,
      )
      const [right, down] = isSwapped ? corner.reverse() : corner
      yield* within(
        x + right * half,
        y + down * half,
        half,
        id + quadrant * half * half,
        isSwapped !== (quadrant % 3 === 0),
        isFlipped !== (quadrant === 3),
      )
    }
  }
  // A zoom level's ids begin after those of all the coarser ones.
  return within(0, 0, 2 ** zoom, (4 ** zoom - 1) / 3, false, false)
}

/**
 * Encodes a directory. Its entries point to tiles or, with `areLeaves`, to leaf directories. What
 * they point to must be contiguous in the file.
 */
export function directoryOf(entries: readonly Entry[], areLeaves = false): Uint8Array {
  const bytes: number[] = []
  function putVarint(value: number): void {
    let rest = value
    for (; rest > 127; rest = Math.floor(rest / 128)) bytes.push((rest % 128) + 128)
    bytes.push(rest)
  }
  putVarint(entries.length)
  // Four columns: id deltas, run lengths (0 marks a leaf), byte lengths, and offsets (0 means
  // "right after the previous entry").
  for (const [index, { id }] of entries.entries()) putVarint(id - (entries[index - 1]?.id ?? 0))
  for (const _ of entries) putVarint(areLeaves ? 0 : 1)
  for (const { length } of entries) putVarint(length)
  for (const [index, { offset }] of entries.entries()) putVarint(index ? 0 : offset + 1)
  return Uint8Array.from(bytes)
}

export interface Archive {
  /** The sections' lengths in bytes, in the order in which they follow the header. */
  readonly sections: readonly [root: number, metadata: number, leaves: number, tiles: number]
  /** The number of tiles. */
  readonly count: number
  readonly zoom: readonly [least: number, most: number]
  /** West, south, east and north, in degrees. */
  readonly bounds: readonly number[]
}

/** The header's code for the compression of directories and metadata. */
const GZIP = 2
/** The header's code for the compression of tiles. */
const UNCOMPRESSED = 1
/** The header's code for the type of tile. */
const PNG = 2

export function headerOf({ sections, count, zoom, bounds }: Archive): Uint8Array {
  const bytes = new Uint8Array(HEADER_BYTES)
  const view = new DataView(bytes.buffer)
  bytes.set(new TextEncoder().encode('PMTiles\x03'))
  let start = HEADER_BYTES
  const spans = sections.flatMap((length) => {
    start += length
    return [start - length, length]
  })
  for (const [index, value] of [...spans, count, count, count].entries())
    view.setBigUint64(8 + 8 * index, BigInt(value), true)
  bytes.set([1, GZIP, UNCOMPRESSED, PNG, ...zoom], 96)
  // The bounds are rounded inwards, so that a viewer asks for no tile just outside them.
  for (const [side, edge] of bounds.entries())
    view.setInt32(102 + 4 * side, (side < 2 ? Math.ceil : Math.floor)(edge * 1e7), true)
  // The initial view: the coarsest zoom level, at the centre of the bounds.
  bytes[118] = zoom[0]
  for (const axis of [0, 1])
    view.setInt32(119 + 4 * axis, Math.round((bounds[axis] + bounds[axis + 2]) * 5e6), true)
  return bytes
}

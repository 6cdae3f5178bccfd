/** The parts of a PMTiles archive, version 3, as Protomaps specifies it. Directories are left for the caller to compress. */

export const HEADER_BYTES = 127

export interface Entry {
  readonly id: number
  /** From the start of the tiles, or of the leaves. */
  readonly offset: number
  readonly length: number
}

export interface Place {
  readonly x: number
  readonly y: number
  readonly id: number
}

/** Whether any wanted tile lies in the square of this side, from this corner. */
type Overlaps = (x: number, y: number, side: number) => boolean

/** The wanted tiles of a level, in the order of their ids, which follow a Hilbert curve. */
export function tilesInOrder(zoom: number, overlaps: Overlaps): Generator<Place> {
  /** Deeper squares are turned or mirrored: `isSwapped` about the diagonal, and `isFlipped` about the middle. */
  function* within(
    x: number,
    y: number,
    side: number,
    id: number,
    isSwapped: boolean,
    isFlipped: boolean,
  ): Generator<Place> {
    if (!overlaps(x, y, side)) return
    if (side === 1) return yield { x, y, id }
    const half = side / 2
    for (let turn = 0; turn < 4; turn++) {
      const corner = [turn >> 1, (turn ^ (turn >> 1)) & 1].map((bit) => bit ^ +isFlipped)
      const [right, down] = isSwapped ? corner.reverse() : corner
      yield* within(
        x + right * half,
        y + down * half,
        half,
        id + turn * half * half,
        isSwapped !== (turn % 3 === 0),
        isFlipped !== (turn === 3),
      )
    }
  }
  return within(0, 0, 2 ** zoom, (4 ** zoom - 1) / 3, false, false)
}

/** Its entries are tiles, or with `areLeaves` other directories. They must lie one after another. */
export function directoryOf(entries: readonly Entry[], areLeaves = false): Uint8Array {
  const bytes: number[] = []
  function put(value: number): void {
    let rest = value
    for (; rest > 127; rest = Math.floor(rest / 128)) bytes.push((rest % 128) + 128)
    bytes.push(rest)
  }
  put(entries.length)
  for (const [at, { id }] of entries.entries()) put(id - (entries[at - 1]?.id ?? 0))
  for (const _ of entries) put(areLeaves ? 0 : 1)
  for (const { length } of entries) put(length)
  for (const [at, { offset }] of entries.entries()) put(at ? 0 : offset + 1)
  return Uint8Array.from(bytes)
}

export interface Archive {
  /** In bytes, and in the order in which they follow the header. */
  readonly sections: readonly [root: number, metadata: number, leaves: number, tiles: number]
  readonly count: number
  readonly zoom: readonly [least: number, most: number]
  /** West, south, east and north, in degrees. */
  readonly bounds: readonly number[]
}

const [GZIP, UNCOMPRESSED, PNG] = [2, 1, 2]

export function headerOf({ sections, count, zoom, bounds }: Archive): Uint8Array {
  const bytes = new Uint8Array(HEADER_BYTES)
  const view = new DataView(bytes.buffer)
  bytes.set(new TextEncoder().encode('PMTiles\x03'))
  let start = HEADER_BYTES
  const spans = sections.flatMap((length) => {
    start += length
    return [start - length, length]
  })
  for (const [at, value] of [...spans, count, count, count].entries())
    view.setBigUint64(8 + 8 * at, BigInt(value), true)
  bytes.set([1, GZIP, UNCOMPRESSED, PNG, ...zoom], 96)
  // Rounded inwards, so that a viewer asks for no tile just outside.
  for (const [side, edge] of bounds.entries())
    view.setInt32(102 + 4 * side, (side < 2 ? Math.ceil : Math.floor)(edge * 1e7), true)
  bytes[118] = zoom[0]
  for (const axis of [0, 1])
    view.setInt32(119 + 4 * axis, Math.round((bounds[axis] + bounds[axis + 2]) * 5e6), true)
  return bytes
}

/**
 * Shared by compressed TIFF and EXR: each row is deflated on its own, and the header lists the
 * rows' offsets.
 */
import { zlibSync } from 'fflate'
import {
  allocateNew,
  type Encode,
  joined,
  type Layout,
  type Piece,
  type PieceWriter,
  type Rewritable,
} from './writer.ts'

/**
 * Deflates at the fastest setting. More effort gains about 1% on floats, whose low bits are noise.
 */
export const deflated = (bytes: Uint8Array): Uint8Array => zlibSync(bytes, { level: 1 })

/** Joins compressed rows into a piece, and keeps each row's length for the header. */
export const pieceOf = (rows: readonly Uint8Array[]): Piece => ({
  bytes: joined(rows),
  lengths: rows.map(({ length }) => length),
})

/**
 * Returns a writer for a file whose header depends on the rows' compressed lengths. The header's
 * own size must not depend on them: a placeholder is written first, and overwritten at the end. If
 * the sink cannot rewrite, the whole file is buffered until the end.
 */
export function compressed(
  sink: Rewritable,
  { height }: Layout,
  headerFor: (lengths: readonly number[]) => Uint8Array,
  encode: Encode,
): PieceWriter {
  const lengths: number[] = []
  const held: Uint8Array[] = []
  async function put(piece: Piece): Promise<void> {
    if (sink.rewrite && lengths.length === 0) await sink(headerFor(new Array(height).fill(0)))
    for (const length of piece.lengths ?? []) lengths.push(length)
    if (sink.rewrite) await sink(piece.bytes)
    else held.push(piece.bytes.slice())
  }
  return {
    put,
    write: (rows) => put(encode(rows, lengths.length, allocateNew)),
    async end() {
      await (sink.rewrite ?? sink)(headerFor(lengths))
      for (const bytes of held) await sink(bytes)
    },
  }
}

/** Returns the byte offset of each row or strip, if they lie end to end from `start`. */
export function offsetsOf(lengths: readonly number[], start: number): number[] {
  let end = start
  return lengths.map((length) => {
    end += length
    return end - length
  })
}

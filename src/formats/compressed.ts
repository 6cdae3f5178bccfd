/** What compressed TIFF and EXR share: each row is deflated alone, and the header says where it went. */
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

/** More effort gains about 1% on floats, whose low bits are noise. */
export const deflated = (bytes: Uint8Array): Uint8Array => zlibSync(bytes, { level: 1 })

export const pieceOf = (rows: readonly Uint8Array[]): Piece => ({
  bytes: joined(rows),
  lengths: rows.map(({ length }) => length),
})

/** The header must be as long for any `lengths`. A sink that cannot go back to it gets the whole file at the end. */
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

/** Where each row begins. */
export function offsetsOf(lengths: readonly number[], start: number): number[] {
  let end = start
  return lengths.map((length) => {
    end += length
    return end - length
  })
}

/** What the file writers share. They run anywhere: bytes go to a sink. */

/** Takes the next bytes of a file. They may be overwritten once its promise settles. */
export type Sink = (bytes: Uint8Array) => unknown

/** A sink that can go back, and write over the first bytes of its file. */
export type Rewritable = Sink & { readonly rewrite?: Sink }

/** Takes a map a few whole rows at a time. */
export interface RowWriter {
  /** `rows` may be overwritten once the promise settles. */
  write(rows: Float32Array): Promise<void>
  end(): Promise<void>
}

/** A run of rows, as the file holds it. */
export interface Piece {
  readonly bytes: Uint8Array
  /** Of each row, where they are compressed one by one. */
  readonly lengths?: readonly number[]
  /** For a checksum over the whole file. */
  readonly sums?: readonly [number, number, number]
}

/** Gives room for so many bytes, at a multiple of four. It need not be cleared. */
export type Allocate = (length: number) => Uint8Array

export const allocateNew: Allocate = (length) => new Uint8Array(length)

export type Encode = (rows: Float32Array, firstRow: number, allocate: Allocate) => Piece

/** Takes either rows, or the pieces that its format's `Encode` has made of them. */
export interface PieceWriter extends RowWriter {
  put(piece: Piece): Promise<void>
}

const PIECE_LENGTH = 2 ** 19

/** The rows in a piece: a power of two. It depends on the width alone, so that equal samples give equal files. */
export const pieceRows = (rowLength: number): number =>
  2 ** Math.max(0, Math.floor(Math.log2(PIECE_LENGTH / rowLength)))

export interface Size {
  readonly width: number
  readonly height: number
}

export interface Layout extends Size {
  /** Numbers a sample. */
  readonly channels: number
  /** What the file says of itself, if it has a place for that. Plain ASCII. */
  readonly note?: string
  readonly compress?: boolean
}

export const ascii = (text: string): Uint8Array => new TextEncoder().encode(text)

/** Little-endian, which is how every platform that we run on holds them. */
export const bytesOf = (view: ArrayBufferView): Uint8Array =>
  new Uint8Array(view.buffer, view.byteOffset, view.byteLength)

export function joined(parts: readonly ArrayBufferView[]): Uint8Array {
  const whole = new Uint8Array(parts.reduce((sum, part) => sum + part.byteLength, 0))
  let filled = 0
  for (const part of parts) {
    whole.set(bytesOf(part), filled)
    filled += part.byteLength
  }
  return whole
}

/** A header, and then each run of rows: as it is, or as `encode` gives it. */
export function streamed(
  sink: Sink,
  { width, channels }: Layout,
  header?: Uint8Array,
  encode: Encode = (rows) => ({ bytes: bytesOf(rows) }),
): PieceWriter {
  let pending = header
  let row = 0
  let room = allocateNew(0)
  function reuse(length: number): Uint8Array {
    if (room.length < length) room = allocateNew(length)
    return room.subarray(0, length)
  }
  async function put({ bytes }: Piece): Promise<void> {
    if (pending) await sink(pending)
    pending = undefined
    await sink(bytes)
  }
  return {
    put,
    async write(rows) {
      const piece = encode(rows, row, reuse)
      row += rows.length / width / channels
      await put(piece)
    },
    async end() {},
  }
}

/** Gives the nearest level from 0 to `top`, clipping what lies beyond the range. */
export function levelsOver(
  [low, high]: readonly [number, number],
  top: number,
): (value: number) => number {
  const scale = high === low ? 0 : top / (high - low)
  return (value) => {
    const exact = (value - low) * scale + 0.5
    if (exact >= 0 && exact <= top) return exact | 0
    if (!Number.isFinite(value))
      throw new RangeError(
        `A sample is ${value}, which no level stands for. Replace it, or write floats.`,
      )
    return exact < 0 ? 0 : top
  }
}

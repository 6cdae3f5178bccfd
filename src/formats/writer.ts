/** The types and helpers that the file writers share. Bytes go to a sink, so they run anywhere. */

/**
 * Receives the next bytes of a file. The writer may overwrite `bytes` once the returned promise
 * settles, so copy them to keep them.
 */
export type Sink = (bytes: Uint8Array) => unknown

/** A sink that may also be able to overwrite the first bytes of its file, through `rewrite`. */
export type Rewritable = Sink & { readonly rewrite?: Sink }

/** Writes a map to a file, a few whole rows at a time. */
export interface RowWriter {
  /** Writes the next rows. You may overwrite `rows` once the promise settles. */
  write(rows: Float32Array): Promise<void>
  /** Finishes the file. Call it once, after the last row. */
  end(): Promise<void>
}

/** A run of rows, as the file holds it. */
export interface Piece {
  readonly bytes: Uint8Array
  /** The byte length of each row, in formats that compress rows one by one. */
  readonly lengths?: readonly number[]
  /** The piece's Adler-32 sums, from which a PNG's checksum is combined. */
  readonly sums?: readonly [number, number, number]
}

/**
 * Returns a buffer of `length` bytes at an offset that is a multiple of four. It need not be
 * zeroed.
 */
export type Allocate = (length: number) => Uint8Array

export const allocateNew: Allocate = (length) => new Uint8Array(length)

/** Encodes a run of rows, which begins at `firstRow`, into a piece. */
export type Encode = (rows: Float32Array, firstRow: number, allocate: Allocate) => Piece

/** Takes either rows, or the pieces that its format's `Encode` has made of them. */
export interface PieceWriter extends RowWriter {
  put(piece: Piece): Promise<void>
}

/** The most floats in a piece (2 MiB of them), unless a single row is longer. */
const PIECE_LENGTH = 2 ** 19

/**
 * Returns the number of rows in a piece: a power of two. It depends on the width alone, so that
 * equal samples give equal files.
 */
export const pieceRows = (rowLength: number): number =>
  2 ** Math.max(0, Math.floor(Math.log2(PIECE_LENGTH / rowLength)))

export interface Size {
  readonly width: number
  readonly height: number
}

export interface Layout extends Size {
  /** The number of values in each sample. */
  readonly channels: number
  /** The file's metadata as ASCII text, for formats that have a place for it. */
  readonly metadata?: string
  readonly compress?: boolean
}

export const ascii = (text: string): Uint8Array => new TextEncoder().encode(text)

/** Views an array as bytes. They are little-endian on every platform that we run on. */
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

/**
 * Returns a writer that sends the header and then each run of rows, encoded by `encode` if it is
 * given.
 */
export function streamed(
  sink: Sink,
  { width, channels }: Layout,
  header?: Uint8Array,
  encode: Encode = (rows) => ({ bytes: bytesOf(rows) }),
): PieceWriter {
  let pending = header
  let row = 0
  let buffer = allocateNew(0)
  function reuse(length: number): Uint8Array {
    if (buffer.length < length) buffer = allocateNew(length)
    return buffer.subarray(0, length)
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

/**
 * Returns a function that quantises a value to the nearest level from 0 to `top`. It clips values
 * outside the range, and throws for NaN and infinities.
 */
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

/**
 * Writes a PNG as its rows arrive, or from pieces that other threads have encoded. Each piece is
 * one IDAT chunk, and together they form one zlib stream. `pieces.ts` quantises and filters rows,
 * `deflate.ts` compresses them, and `routines.ts` holds the inner loops of both.
 */
import { ascii, type Piece, type PieceWriter, pieceRows, type Sink, type Size } from '../writer.ts'
import { type AdlerSums, adler32, joinSums, NO_BYTES } from './checksums.ts'
import {
  bigEndian,
  chunk,
  type Deflate,
  fastPiece,
  type PixelFormat,
  plainPiece,
  rowLengthOf,
} from './pieces.ts'

export interface PngOptions extends Size {
  /** Another compressor, in place of the built-in one. */
  readonly deflate?: Deflate
  /** How many pieces `deflate` may compress at once. Default 4. */
  readonly workers?: number
  /** Text chunks, by keyword. Keywords and texts must be plain ASCII. */
  readonly text?: Readonly<Record<string, string>>
}

const SIGNATURE = [137, 80, 78, 71, 13, 10, 26, 10]
const ZLIB_HEADER = [0x78, 0x01]
const EMPTY_FINAL_BLOCK = [0x03, 0x00]
/** PNG's colour types for 1 to 4 channels: grey, grey and alpha, RGB, RGBA. */
const COLOR_TYPES = [0, 4, 2, 6]

export function pngWriter(
  sink: Sink,
  pixels: PixelFormat,
  { height, deflate, workers = 4, text = {} }: PngOptions,
): PieceWriter {
  const { width, channels, depth } = pixels
  const opening = [
    Uint8Array.from(SIGNATURE),
    chunk('IHDR', [
      ...bigEndian(width),
      ...bigEndian(height),
      depth,
      COLOR_TYPES[channels - 1],
      0,
      0,
      0,
    ]),
    ...Object.entries(text).map(([keyword, value]) => chunk('tEXt', ascii(`${keyword}\0${value}`))),
    chunk('IDAT', ZLIB_HEADER),
  ]
  const pieceLength = Math.min(height, pieceRows(rowLengthOf(pixels))) * rowLengthOf(pixels)
  const pending: Promise<Piece>[] = []
  let sums = NO_BYTES
  // Collects rows until they fill a piece.
  let gathered: Float32Array | undefined
  let filled = 0

  async function put(piece: Piece): Promise<void> {
    for (const bytes of opening.splice(0)) await sink(bytes)
    sums = joinSums(sums, piece.sums as AdlerSums)
    await sink(piece.bytes)
  }

  /** Writes compressed pieces in order, until at most `keep` are pending. */
  async function drain(keep: number): Promise<void> {
    while (pending.length > keep) await put(await (pending.shift() as Promise<Piece>))
  }

  function encode(rows: Float32Array): Promise<void> {
    const fast = deflate ? undefined : fastPiece(rows, pixels)
    if (fast) return put(fast)
    pending.push(plainPiece(rows, pixels, deflate))
    // Avoids an unhandled rejection: `drain` throws the error when it reaches this piece.
    pending.at(-1)?.catch(() => {})
    return drain(2 * workers)
  }

  return {
    put,
    async write(rows) {
      for (let start = 0; start < rows.length; ) {
        const part = rows.subarray(start, start + pieceLength - filled)
        start += part.length
        if (part.length === pieceLength) {
          await encode(part)
          continue
        }
        gathered ??= new Float32Array(pieceLength)
        gathered.set(part, filled)
        filled = (filled + part.length) % pieceLength
        if (filled === 0) await encode(gathered)
      }
    },
    async end() {
      if (gathered && filled > 0) await encode(gathered.subarray(0, filled))
      await drain(0)
      await sink(chunk('IDAT', [...EMPTY_FINAL_BLOCK, ...bigEndian(adler32(sums))]))
      await sink(chunk('IEND', []))
    },
  }
}

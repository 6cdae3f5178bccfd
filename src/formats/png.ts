/** Writes a PNG as its rows arrive, compressing several pieces at once. */
import { adler32, crc32 } from './checksums.ts'
import { ascii, joined, levelsOver, type RowWriter, type Sink, type Size } from './writer.ts'

/** Gives raw deflate blocks that end on a byte boundary and are not marked final. */
export type Deflate = (bytes: Uint8Array) => Promise<Uint8Array>

export interface PngOptions extends Size {
  /** Without it, the file is not compressed. */
  readonly deflate?: Deflate
  /** How many pieces may be compressed at once. */
  readonly workers?: number
  /** Text chunks, by keyword. Both must be plain ASCII. */
  readonly text?: Readonly<Record<string, string>>
}

const SIGNATURE = [137, 80, 78, 71, 13, 10, 26, 10]
const ZLIB_HEADER = [0x78, 0x01]
const EMPTY_FINAL_BLOCK = [0x03, 0x00]
const FILTER_UP = 2
/** Pieces are cut by size, not as rows arrive, so that equal samples give equal files. */
const PIECE_BYTES = 2 ** 20
const MOST_STORED = 65535

const bigEndian = (value: number): number[] =>
  [24, 16, 8, 0].map((shift) => (value >>> shift) & 255)

function chunk(type: string, data: ArrayLike<number>): Uint8Array {
  const bytes = new Uint8Array(data.length + 12)
  bytes.set([...bigEndian(data.length), ...ascii(type)])
  bytes.set(data, 8)
  bytes.set(bigEndian(crc32(bytes.subarray(4, -4))), data.length + 8)
  return bytes
}

async function stored(bytes: Uint8Array): Promise<Uint8Array> {
  const blocks = Array.from({ length: Math.ceil(bytes.length / MOST_STORED) }, (_, index) =>
    bytes.subarray(index * MOST_STORED, (index + 1) * MOST_STORED),
  )
  return joined(
    blocks.flatMap((block) => [
      Uint8Array.of(0),
      Uint16Array.of(block.length, ~block.length),
      block,
    ]),
  )
}

/** By the number of channels: grey, grey and alpha, RGB, RGBA. */
const COLOR_TYPES = [0, 4, 2, 6]

export interface PixelLayout {
  readonly channels: number
  readonly depth: 8 | 16
}

export class PngEncoder {
  private readonly sink: Sink
  private readonly deflate: Deflate
  private readonly queue: (Uint8Array | Promise<Uint8Array>)[]
  private readonly underWay: number
  private above: Uint8Array
  private row: Uint8Array
  private piece: Uint8Array
  private filled = 0
  private checksum = 1

  constructor(
    sink: Sink,
    { channels, depth }: PixelLayout,
    { width, height, deflate = stored, workers = 4, text = {} }: PngOptions,
  ) {
    const bytes = (channels * depth) / 8
    const colorType = COLOR_TYPES[channels - 1]
    this.sink = sink
    this.deflate = deflate
    this.underWay = 2 * workers
    this.above = new Uint8Array(width * bytes)
    this.row = new Uint8Array(width * bytes)
    const rowsPerPiece = Math.min(height, Math.ceil(PIECE_BYTES / (width * bytes)))
    this.piece = new Uint8Array(rowsPerPiece * (width * bytes + 1))
    this.queue = [
      Uint8Array.from(SIGNATURE),
      chunk('IHDR', [...bigEndian(width), ...bigEndian(height), depth, colorType, 0, 0, 0]),
      ...Object.entries(text).map(([keyword, value]) =>
        chunk('tEXt', ascii(`${keyword}\0${value}`)),
      ),
      chunk('IDAT', ZLIB_HEADER),
    ]
  }

  /** Adds `count` rows. `fill` puts the bytes of each into the array that it is given. */
  async addRows(count: number, fill: (bytes: Uint8Array, row: number) => void): Promise<void> {
    for (let row = 0; row < count; row++) {
      fill(this.row, row)
      this.filterRow()
      if (this.filled < this.piece.length) continue
      this.compressPiece()
      await this.drain(this.underWay)
    }
  }

  async end(): Promise<void> {
    if (this.filled > 0) this.compressPiece()
    this.queue.push(
      chunk('IDAT', [...EMPTY_FINAL_BLOCK, ...bigEndian(this.checksum)]),
      chunk('IEND', []),
    )
    await this.drain(0)
  }

  /** On terrain, the difference from the row above packs as well as any filter, and costs least. */
  private filterRow(): void {
    const { row, above, piece } = this
    const start = this.filled + 1
    piece[this.filled] = FILTER_UP
    for (let index = 0; index < row.length; index++)
      piece[start + index] = row[index] - above[index]
    this.filled = start + row.length
    this.above = row
    this.row = above
  }

  private compressPiece(): void {
    const bytes = this.piece.subarray(0, this.filled)
    const compressed = this.deflate(bytes).then((blocks) => chunk('IDAT', blocks))
    // A failure is reported when its turn comes in `drain`.
    compressed.catch(() => {})
    this.queue.push(compressed)
    this.checksum = adler32(bytes, this.checksum)
    this.piece = new Uint8Array(this.piece.length)
    this.filled = 0
  }

  private async drain(keep: number): Promise<void> {
    while (this.queue.length > keep)
      await this.sink(await (this.queue.shift() as Promise<Uint8Array>))
  }
}

/** Each sample becomes a level of `bytes` bytes, the highest first. Three make the channels of an elevation tile. */
export function pngWriter(
  sink: Sink,
  options: PngOptions & PixelLayout,
  range: readonly [number, number],
  bytes = options.depth / 8,
): RowWriter {
  const encoder = new PngEncoder(sink, options, options)
  const length = (options.width * options.channels * options.depth) / 8 / bytes
  const levelOf = levelsOver(range, 256 ** bytes - 1)
  return {
    write: (rows) =>
      encoder.addRows(rows.length / length, (into, row) => {
        for (let at = 0, index = row * length; at < into.length; index++) {
          const level = levelOf(rows[index])
          if (bytes > 2) into[at++] = level >> 16
          if (bytes > 1) into[at++] = level >> 8
          into[at++] = level
        }
      }),
    end: () => encoder.end(),
  }
}

/**
 * Deflate with one Huffman table for a piece, runs of zeros, and no search for matches. On filtered
 * terrain a search finds next to nothing, and is slow. The idea is fpng's and fpnge's.
 */
import { type Bits, canonicalCodes, codeLengths } from './huffman.ts'
import { AT, COUNT_TABLES, GROUP, MOST_IN_RUN, type Routines } from './routines.ts'

/** Four such codes, and the seven bits that may be left over, fit in 64. */
const LONGEST_CODE = 14
/** fflate, and so many JavaScript readers, silently drop what follows 2¹⁷ literals in one block. */
const BLOCK_BYTES = 2 ** 17 - GROUP
const [END_OF_BLOCK, SYMBOLS] = [256, 286]
/** The order in which a block's header lists the codes for code lengths. */
const HEADER_ORDER = [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15]
const MANY_ZEROS = 18
/** Each length up to the longest, and a run of zeros, has four bits. */
const HEADER_CODES = canonicalCodes(
  HEADER_ORDER.map((_, symbol) => (symbol <= LONGEST_CODE || symbol === MANY_ZEROS ? 4 : 0)),
)

/** A run is one zero, then a match at distance 1. This gives the match's symbol and its extra bits. */
function matchOf(groups: number): [symbol: number, extra: Bits] {
  const beyond = GROUP * groups - 4
  const extra = Math.floor(Math.log2(beyond)) - 2
  return [257 + 4 * extra + (beyond >> extra), [beyond % 2 ** extra, extra]]
}

const RUNS = Array.from(
  { length: MOST_IN_RUN },
  (_, index) => [index + 1, ...matchOf(index + 1)] as const,
)

const joinBits = (...parts: Bits[]): Bits =>
  parts.reduce(([bits, length], [more, added]) => [bits + more * 2 ** length, length + added])

class BitWriter {
  at: number
  filled = 0
  private readonly bytes: Uint8Array

  constructor(bytes: Uint8Array, at: number) {
    this.bytes = bytes
    this.at = at
    bytes[at] = 0
  }

  put({ 0: bits, 1: length }: Bits): void {
    let pending = (this.bytes[this.at] & ((1 << this.filled) - 1)) | (bits << this.filled)
    for (this.filled += length; this.filled >= 8; this.filled -= 8, pending >>>= 8)
      this.bytes[this.at++] = pending
    this.bytes[this.at] = pending
  }
}

function headerOf(lengths: readonly number[]): Bits[] {
  const [isFinal, isDynamic, literals, distances, headerCodes]: Bits[] = [
    [0, 1],
    [2, 2],
    [SYMBOLS - 257, 5],
    [1, 5],
    [HEADER_ORDER.length - 4, 4],
  ]
  const header = [joinBits(isFinal, isDynamic, literals, distances, headerCodes)]
  for (const symbol of HEADER_ORDER) header.push([HEADER_CODES[symbol][1], 3])
  // Only one distance is used, but some readers want a whole code.
  const all = [...lengths, 1, 1]
  for (let symbol = 0; symbol < all.length; ) {
    let zeros = 0
    while (zeros < 138 && all[symbol + zeros] === 0) zeros++
    header.push(
      zeros < 11 ? HEADER_CODES[all[symbol]] : joinBits(HEADER_CODES[MANY_ZEROS], [zeros - 11, 7]),
    )
    symbol += zeros < 11 ? 1 : zeros
  }
  return header
}

/** Addresses. It holds whole groups. */
type Block = readonly [from: number, to: number]

function countSymbols({ memory, count }: Routines, blocks: readonly Block[]): number[] {
  const words = new Uint32Array(memory.buffer)
  words.fill(0, AT.runCounts / 4, AT.free / 4)
  for (const [from, to] of blocks) count(from, to)
  const counts = new Array<number>(SYMBOLS).fill(0)
  for (let entry = 0; entry < 256 * COUNT_TABLES; entry++)
    counts[entry & 255] += words[AT.byteCounts / 4 + entry]
  for (const [groups, symbol] of RUNS)
    for (const used of [0, symbol]) counts[used] += words[AT.runCounts / 4 + groups]
  return counts
}

function storeCodes({ memory }: Routines, codes: readonly Bits[]): void {
  const words = new Uint32Array(memory.buffer)
  for (let byte = 0; byte < 256; byte++)
    words[AT.byteCodes / 4 + byte] = codes[byte][0] | (codes[byte][1] << 16)
  for (const [groups, symbol, extra] of RUNS) {
    const [bits, length] = joinBits(codes[0], codes[symbol], extra, [0, 1])
    words.set([bits % 2 ** 32, bits / 2 ** 32, length], AT.runCodes / 4 + 4 * groups)
  }
}

/** The most that `length` bytes can become. */
export const deflatedRoom = (length: number): number => 2 * length + 1024

/** Compresses a stretch of the routines' memory to `into`. The blocks end on a whole byte, so pieces can be joined. */
export function deflate(
  routines: Routines,
  from: number,
  length: number,
  into: number,
): Uint8Array {
  const bytes = new Uint8Array(routines.memory.buffer)
  const end = from + length - (length % GROUP)
  const blocks = Array.from(
    { length: Math.ceil(length / BLOCK_BYTES) },
    (_, index): Block => [
      from + index * BLOCK_BYTES,
      Math.min(from + (index + 1) * BLOCK_BYTES, end),
    ],
  )
  const rest = bytes.subarray(end, from + length)
  const counts = countSymbols(routines, blocks)
  for (const byte of rest) counts[byte]++
  counts[END_OF_BLOCK] = blocks.length
  const lengths = codeLengths(counts, LONGEST_CODE)
  const codes = canonicalCodes(lengths)
  storeCodes(routines, codes)

  const [writer, header] = [new BitWriter(bytes, into), headerOf(lengths)]
  for (const block of blocks) {
    for (const bits of header) writer.put(bits)
    routines.pack(...block, writer.at, writer.filled)
    ;[writer.at, writer.filled] = new Uint32Array(bytes.buffer, AT.results, 2)
    if (block === blocks.at(-1)) for (const byte of rest) writer.put(codes[byte])
    writer.put(codes[END_OF_BLOCK])
  }
  // An empty stored block.
  writer.put([0, 3])
  writer.put([0, -writer.filled & 7])
  writer.put([0, 16])
  writer.put([0xffff, 16])
  return bytes.subarray(into, writer.at)
}

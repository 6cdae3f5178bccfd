/**
 * A fast deflate: one Huffman table per piece, run-length coding of zeros, and no search for
 * matches. On filtered terrain a search finds next to nothing, and is slow. The idea comes from
 * fpng and fpnge.
 */
import { type Bits, canonicalCodes, codeLengths } from './huffman.ts'
import { AT, COUNT_TABLES, GROUP, MOST_IN_RUN, type Routines } from './routines.ts'

/** In bits. Four such codes, plus up to seven pending bits, fit in a 64-bit buffer. */
const LONGEST_CODE = 14
/** fflate, and so many JavaScript readers, silently drop what follows 2¹⁷ literals in one block. */
const BLOCK_BYTES = 2 ** 17 - GROUP
/** The symbol that ends a block. */
const END_OF_BLOCK = 256
/** The size of deflate's alphabet of literals and lengths. */
const SYMBOLS = 286
/** The order in which a block's header lists the codes for code lengths. */
const HEADER_ORDER = [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15]
/** The code-length symbol that stands for 11 to 138 zeros. */
const MANY_ZEROS = 18
/** A fixed code for the header: four bits for each code length in use, and for a run of zeros. */
const HEADER_CODES = canonicalCodes(
  HEADER_ORDER.map((_, symbol) => (symbol <= LONGEST_CODE || symbol === MANY_ZEROS ? 4 : 0)),
)

/**
 * A run of zeros is coded as one literal zero, then a match at distance 1. Returns the match's
 * length symbol and extra bits, for a run of `groups` groups.
 */
function matchOf(groups: number): [symbol: number, extra: Bits] {
  // The match is one byte shorter than the run, and deflate counts lengths from 3.
  const beyond = GROUP * groups - 4
  const extra = Math.floor(Math.log2(beyond)) - 2
  return [257 + 4 * extra + (beyond >> extra), [beyond % 2 ** extra, extra]]
}

/** The deflate match for every length of a run of zeros: its number of groups, its symbol and its extra bits. */
const RUNS = Array.from(
  { length: MOST_IN_RUN },
  (_, index) => [index + 1, ...matchOf(index + 1)] as const,
)

const joinBits = (...parts: Bits[]): Bits =>
  parts.reduce(([bits, length], [more, added]) => [bits + more * 2 ** length, length + added])

/** Appends bits to a buffer, least significant first. */
class BitWriter {
  /** The index of the byte that is being filled. */
  at: number
  /** How many bits of that byte are in use. */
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

/** Encodes the header of a dynamic Huffman block, from each symbol's code length. */
function headerOf(lengths: readonly number[]): Bits[] {
  const isFinal: Bits = [0, 1]
  const isDynamic: Bits = [2, 2]
  const literals: Bits = [SYMBOLS - 257, 5]
  const distances: Bits = [1, 5]
  const headerCodes: Bits = [HEADER_ORDER.length - 4, 4]
  const header = [joinBits(isFinal, isDynamic, literals, distances, headerCodes)]
  for (const symbol of HEADER_ORDER) header.push([HEADER_CODES[symbol][1], 3])
  // Only one distance is used, but some readers reject an incomplete code, so declare two.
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

/** The addresses of a deflate block's input, which is a whole number of groups. */
type DeflateBlock = readonly [from: number, to: number]

/** Returns how often each deflate symbol occurs in the blocks. */
function countSymbols({ memory, count }: Routines, blocks: readonly DeflateBlock[]): number[] {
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

/** Stores the code of each byte and each run in WebAssembly memory, for the `pack` routine. */
function storeCodes({ memory }: Routines, codes: readonly Bits[]): void {
  const words = new Uint32Array(memory.buffer)
  for (let byte = 0; byte < 256; byte++)
    words[AT.byteCodes / 4 + byte] = codes[byte][0] | (codes[byte][1] << 16)
  for (const [groups, symbol, extra] of RUNS) {
    const [bits, length] = joinBits(codes[0], codes[symbol], extra, [0, 1])
    words.set([bits % 2 ** 32, bits / 2 ** 32, length], AT.runCodes / 4 + 4 * groups)
  }
}

/** An upper bound on the compressed size of `length` bytes. */
export const maxDeflatedLength = (length: number): number => 2 * length + 1024

/**
 * Compresses `length` bytes of the routines' memory, from address `from` to address `into`. The
 * output ends on a byte boundary, so pieces can be concatenated.
 */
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
    (_, index): DeflateBlock => [
      from + index * BLOCK_BYTES,
      Math.min(from + (index + 1) * BLOCK_BYTES, end),
    ],
  )
  // Build the Huffman code. The routines take whole groups, so the last few bytes are handled here.
  const rest = bytes.subarray(end, from + length)
  const counts = countSymbols(routines, blocks)
  for (const byte of rest) counts[byte]++
  counts[END_OF_BLOCK] = blocks.length
  const lengths = codeLengths(counts, LONGEST_CODE)
  const codes = canonicalCodes(lengths)
  storeCodes(routines, codes)

  const writer = new BitWriter(bytes, into)
  const header = headerOf(lengths)
  for (const block of blocks) {
    for (const bits of header) writer.put(bits)
    routines.pack(...block, writer.at, writer.filled)
    ;[writer.at, writer.filled] = new Uint32Array(bytes.buffer, AT.results, 2)
    if (block === blocks.at(-1)) for (const byte of rest) writer.put(codes[byte])
    writer.put(codes[END_OF_BLOCK])
  }
  // An empty stored block pads the output to a byte boundary.
  writer.put([0, 3])
  writer.put([0, -writer.filled & 7])
  writer.put([0, 16])
  writer.put([0xffff, 16])
  return bytes.subarray(into, writer.at)
}

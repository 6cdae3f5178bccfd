/** The two checksums of a PNG file: CRC-32 for each chunk, and Adler-32 for the zlib stream. */

/**
 * Tables for slicing-by-8: table k holds the CRC of a byte followed by k zero bytes, so that eight
 * bytes can be processed at once.
 */
const CRC_TABLES = new Int32Array(8 * 256)
for (let entry = 0; entry < CRC_TABLES.length; entry++) {
  let crc = entry < 256 ? entry : CRC_TABLES[entry - 256]
  for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? 0xedb88320 ^ (crc >>> 1) : crc >>> 1
  CRC_TABLES[entry] = crc
}

/** Looks up a word's four bytes in the four tables that begin at index `first`. */
const crcOfWord = (word: number, first: number): number =>
  CRC_TABLES[first + 768 + (word & 255)] ^
  CRC_TABLES[first + 512 + ((word >>> 8) & 255)] ^
  CRC_TABLES[first + 256 + ((word >>> 16) & 255)] ^
  CRC_TABLES[first + (word >>> 24)]

export function portableCrc32(bytes: Uint8Array): number {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length)
  const { length } = bytes
  let crc = -1
  let offset = 0
  for (; offset + 8 <= length; offset += 8)
    crc =
      crcOfWord(crc ^ view.getInt32(offset, true), 1024) ^
      crcOfWord(view.getInt32(offset + 4, true), 0)
  for (; offset < length; offset++) crc = CRC_TABLES[(crc ^ bytes[offset]) & 255] ^ (crc >>> 8)
  return ~crc >>> 0
}

/**
 * Uses Node's native CRC-32 where `getBuiltinModule` (Node 20.16 and later) can reach it. An import
 * of `zlib` would fail in a browser.
 */
export const crc32: (bytes: Uint8Array) => number =
  globalThis.process?.getBuiltinModule?.('zlib').crc32 ?? portableCrc32

const ADLER_MODULUS = 65521

/** The Adler-32 state of a run of bytes: its length, its sum, and the sum of its running sums. */
export type AdlerSums = readonly [length: number, plain: number, running: number]

export const NO_BYTES: AdlerSums = [0, 0, 0]

/** Combines the Adler-32 sums of two consecutive runs of bytes. */
export const joinSums = (a: AdlerSums, b: AdlerSums): AdlerSums => [
  (a[0] + b[0]) % ADLER_MODULUS,
  (a[1] + b[1]) % ADLER_MODULUS,
  (a[2] + b[0] * a[1] + b[2]) % ADLER_MODULUS,
]

export function sumsOf(bytes: Uint8Array): AdlerSums {
  let plain = 0
  let running = 0
  for (const byte of bytes) {
    plain = (plain + byte) % ADLER_MODULUS
    running = (running + plain) % ADLER_MODULUS
  }
  return joinSums(NO_BYTES, [bytes.length, plain, running])
}

/** Returns the final checksum. Adler-32 starts its plain sum at 1. */
export function adler32(sums: AdlerSums): number {
  const [, low, high] = joinSums([0, 1, 0], sums)
  return high * 2 ** 16 + low
}

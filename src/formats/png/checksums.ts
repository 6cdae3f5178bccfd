/** The two checksums of a PNG file. */

/** Table k carries a byte's remainder through k more bytes, so that eight can be taken at once. */
const CRC_TABLES = new Int32Array(8 * 256)
for (let entry = 0; entry < CRC_TABLES.length; entry++) {
  let crc = entry < 256 ? entry : CRC_TABLES[entry - 256]
  for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? 0xedb88320 ^ (crc >>> 1) : crc >>> 1
  CRC_TABLES[entry] = crc
}

const ofWord = (word: number, first: number): number =>
  CRC_TABLES[first + 768 + (word & 255)] ^
  CRC_TABLES[first + 512 + ((word >>> 8) & 255)] ^
  CRC_TABLES[first + 256 + ((word >>> 16) & 255)] ^
  CRC_TABLES[first + (word >>> 24)]

export function portableCrc32(bytes: Uint8Array): number {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length)
  const { length } = bytes
  let crc = -1
  let at = 0
  for (; at + 8 <= length; at += 8)
    crc = ofWord(crc ^ view.getInt32(at, true), 1024) ^ ofWord(view.getInt32(at + 4, true), 0)
  for (; at < length; at++) crc = CRC_TABLES[(crc ^ bytes[at]) & 255] ^ (crc >>> 8)
  return ~crc >>> 0
}

/** From Node 20.16 on, its own can be had without an import that a page would trip on. */
export const crc32: (bytes: Uint8Array) => number =
  globalThis.process?.getBuiltinModule?.('zlib').crc32 ?? portableCrc32

const ADLER_MODULUS = 65521

/** What Adler-32 needs of some bytes: their number, their sum, and the sum of their running sums. */
export type AdlerSums = readonly [length: number, plain: number, running: number]

export const NO_BYTES: AdlerSums = [0, 0, 0]

/** Of some bytes and then others. */
export const joinSums = (a: AdlerSums, b: AdlerSums): AdlerSums => [
  (a[0] + b[0]) % ADLER_MODULUS,
  (a[1] + b[1]) % ADLER_MODULUS,
  (a[2] + b[0] * a[1] + b[2]) % ADLER_MODULUS,
]

export function sumsOf(bytes: Uint8Array): AdlerSums {
  let [plain, running] = [0, 0]
  for (const byte of bytes) {
    plain = (plain + byte) % ADLER_MODULUS
    running = (running + plain) % ADLER_MODULUS
  }
  return joinSums(NO_BYTES, [bytes.length, plain, running])
}

export function adler32(sums: AdlerSums): number {
  const [, low, high] = joinSums([0, 1, 0], sums)
  return high * 2 ** 16 + low
}

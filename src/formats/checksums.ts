/** The two checksums of a PNG file. */

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte
  for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? 0xedb88320 ^ (crc >>> 1) : crc >>> 1
  return crc
})

export function crc32(bytes: Uint8Array): number {
  let crc = -1
  for (let index = 0; index < bytes.length; index++)
    crc = CRC_TABLE[(crc ^ bytes[index]) & 255] ^ (crc >>> 8)
  return ~crc >>> 0
}

const ADLER_MODULUS = 65521
/** The sums stay inside an int32 for this many bytes. */
const ADLER_RUN = 3800

/** Continues `previous`, which is 1 at the start. */
export function adler32(bytes: Uint8Array, previous: number): number {
  let a = previous & 0xffff
  let b = previous >>> 16
  for (let index = 0; index < bytes.length; ) {
    for (const end = Math.min(index + ADLER_RUN, bytes.length); index < end; index++) {
      a = (a + bytes[index]) | 0
      b = (b + a) | 0
    }
    a %= ADLER_MODULUS
    b %= ADLER_MODULUS
  }
  return ((b << 16) | a) >>> 0
}

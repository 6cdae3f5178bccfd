/**
 * Decodes TIFF's LZW. It throws for an undefined code, and never outputs more than `maxLength`
 * bytes.
 */
import { damaged } from './raster.ts'

/** The code that resets the table. */
const CLEAR = 256
/** The code that ends the data. */
const END = 257
/** The table's size: codes have at most 12 bits. */
const MAX_CODES = 4096

/**
 * A code always stands for bytes that are already in the output, so the table holds only their
 * offset and length.
 */
export function decodeLzw(bytes: Uint8Array, maxLength: number): Uint8Array {
  const output = new Uint8Array(maxLength)
  const starts = new Int32Array(MAX_CODES)
  const lengths = new Int32Array(MAX_CODES)
  let filled = 0
  let nextCode = END + 1
  let lastLength = 0
  let bit = 0
  while (filled < maxLength) {
    // TIFF's codes widen one code earlier than in standard LZW.
    const width = Math.min(12, 32 - Math.clz32(nextCode + 1))
    if (bit + width > 8 * bytes.length) break
    const offset = Math.floor(bit / 8)
    const code =
      (((bytes[offset] << 16) | (bytes[offset + 1] << 8) | bytes[offset + 2]) >>
        (24 - width - (bit % 8))) &
      ((1 << width) - 1)
    bit += width
    if (code === END) break
    if (code === CLEAR) {
      nextCode = END + 1
      lastLength = 0
      continue
    }
    // Define the next code: the previous code's bytes, and the one that follows them.
    if (lastLength > 0 && nextCode < MAX_CODES) {
      starts[nextCode] = filled - lastLength
      lengths[nextCode++] = lastLength + 1
    }
    if (code >= nextCode) throw damaged('its LZW data has a code that is not yet defined')
    lastLength = code < CLEAR ? 1 : lengths[code]
    if (code < CLEAR) output[filled++] = code
    else
      for (let from = starts[code], end = filled + lastLength; filled < end; )
        output[filled++] = output[from++]
  }
  return output.subarray(0, filled)
}

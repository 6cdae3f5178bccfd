/** TIFF's LZW. It refuses a code that cannot be, and writes no more than it is asked for. */
import { damaged } from './raster.ts'

const [CLEAR, END, MOST_CODES] = [256, 257, 4096]

/** A code's text is always something that has been written already, so the table holds only its place and its length. */
export function decodeLzw(bytes: Uint8Array, most: number): Uint8Array {
  const output = new Uint8Array(most)
  const [starts, lengths] = [new Int32Array(MOST_CODES), new Int32Array(MOST_CODES)]
  let [filled, count, lastLength, bit] = [0, END + 1, 0, 0]
  while (filled < most) {
    // The codes widen one early.
    const width = Math.min(12, 32 - Math.clz32(count + 1))
    if (bit + width > 8 * bytes.length) break
    const at = Math.floor(bit / 8)
    const code =
      (((bytes[at] << 16) | (bytes[at + 1] << 8) | bytes[at + 2]) >> (24 - width - (bit % 8))) &
      ((1 << width) - 1)
    bit += width
    if (code === END) break
    if (code === CLEAR) {
      count = END + 1
      lastLength = 0
      continue
    }
    if (lastLength > 0 && count < MOST_CODES) {
      starts[count] = filled - lastLength
      lengths[count++] = lastLength + 1
    }
    if (code >= count) throw damaged('its LZW data has a code that is not yet defined')
    lastLength = code < CLEAR ? 1 : lengths[code]
    if (code < CLEAR) output[filled++] = code
    else
      for (let from = starts[code], end = filled + lastLength; filled < end; )
        output[filled++] = output[from++]
  }
  return output.subarray(0, filled)
}

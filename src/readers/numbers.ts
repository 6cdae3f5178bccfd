/** Reads stored numbers of any type and byte order. */

const KINDS = {
  u1: Uint8Array,
  u2: Uint16Array,
  u4: Uint32Array,
  i1: Int8Array,
  i2: Int16Array,
  i4: Int32Array,
  i8: BigInt64Array,
  u8: BigUint64Array,
  f2: Uint16Array,
  f4: Float32Array,
  f8: Float64Array,
}

/**
 * A type as NumPy writes it: `u`, `i` or `f` for unsigned, signed or float, then the size in bytes.
 */
export type NumberType = keyof typeof KINDS

export const isNumberType = (name: string): name is NumberType => Object.hasOwn(KINDS, name)

export const bytesIn = (type: NumberType): number => Number(type[1])

/** Allocates a float32 array if that holds this type exactly, and otherwise a float64 one. */
export const floatsFor = (type: NumberType, length: number): Float32Array | Float64Array =>
  new (bytesIn(type) <= 2 || type === 'f4' ? Float32Array : Float64Array)(length)

/** Reverses the byte order of each number of `size` bytes, in place. */
export function swapBytes(bytes: Uint8Array, size: number): void {
  for (let start = 0; start < bytes.length; start += size)
    for (let low = start, high = start + size - 1; low < high; low++, high--) {
      const byte = bytes[low]
      bytes[low] = bytes[high]
      bytes[high] = byte
    }
}

/** The value of every float16 bit pattern, computed on first use. */
let halves: Float32Array | undefined

function valueOfHalf(bits: number): number {
  const exponent = (bits >> 10) & 31
  const fraction = (bits & 1023) / 1024
  const size =
    exponent === 31
      ? fraction
        ? Number.NaN
        : Infinity
      : (exponent ? 1 + fraction : 2 * fraction) * 2 ** (exponent - 15)
  return bits >> 15 ? -size : size
}

/** Reads little-endian bytes as numbers. The result may share their buffer. */
export function numbersOf(bytes: Uint8Array, type: NumberType): ArrayLike<number> {
  const aligned = bytes.byteOffset % bytesIn(type) ? new Uint8Array(bytes) : bytes
  const length = Math.floor(bytes.length / bytesIn(type))
  const stored = new KINDS[type](aligned.buffer as ArrayBuffer, aligned.byteOffset, length)
  if (stored instanceof BigInt64Array || stored instanceof BigUint64Array)
    return Float64Array.from(stored, Number)
  if (type !== 'f2') return stored
  halves ??= Float32Array.from({ length: 2 ** 16 }, (_, bits) => valueOfHalf(bits))
  const values = new Float32Array(length)
  for (let index = 0; index < length; index++) values[index] = halves[stored[index]]
  return values
}

/** Stored numbers of any type and byte order. */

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

/** As NumPy writes it: a letter for unsigned, signed or float, and the bytes. */
export type NumberType = keyof typeof KINDS

export const isNumberType = (name: string): name is NumberType => Object.hasOwn(KINDS, name)

export const bytesIn = (type: NumberType): number => Number(type[1])

/** An array that loses nothing of such numbers. */
export const floatsFor = (type: NumberType, length: number): Float32Array | Float64Array =>
  new (bytesIn(type) <= 2 || type === 'f4' ? Float32Array : Float64Array)(length)

export function swapBytes(bytes: Uint8Array, size: number): void {
  for (let start = 0; start < bytes.length; start += size)
    for (let low = start, high = start + size - 1; low < high; low++, high--) {
      const byte = bytes[low]
      bytes[low] = bytes[high]
      bytes[high] = byte
    }
}

let halves: Float32Array | undefined

function valueOfHalf(bits: number): number {
  const [exponent, fraction] = [(bits >> 10) & 31, (bits & 1023) / 1024]
  const size =
    exponent === 31
      ? fraction
        ? Number.NaN
        : Infinity
      : (exponent ? 1 + fraction : 2 * fraction) * 2 ** (exponent - 15)
  return bits >> 15 ? -size : size
}

/** `bytes` are little-endian. The result may share them. */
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

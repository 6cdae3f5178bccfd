/**
 * Data that a program reads by index: an image, or a list. The compiled code holds only its size.
 * Its numbers are bound when the code runs, so other numbers need no other code.
 */

export type Numbers = Uint8Array | Uint16Array | Float32Array | Float64Array

export interface Resource {
  readonly width: number
  readonly height: number
  readonly channels: number
  /** The texels, row by row, with channels interleaved. Integers stand for values from 0 to 1. */
  readonly data: Numbers
  readonly isImage?: boolean
}

/** The stored number that stands for 1: 255 or 65535 for integers, and 1 for floats. */
export const fullScale = (data: Numbers): number =>
  data.BYTES_PER_ELEMENT < 4 ? 256 ** data.BYTES_PER_ELEMENT - 1 : 1

export function texelOf({ data, channels }: Resource, texel: number): number[] {
  const values: number[] = []
  const scale = fullScale(data)
  for (let index = texel * channels; values.length < channels; index++)
    values.push(data[index] / scale)
  return values
}

/**
 * Returns a resource's values as float32, with `lanes` for each texel. The array may be the
 * resource's own, so do not change it.
 */
export function floatsOf({ data, channels }: Resource, lanes: number): Float32Array {
  if (data instanceof Float32Array && lanes === channels && lanes < 4) return data
  const floats = new Float32Array((data.length / channels) * lanes)
  const scale = fullScale(data)
  for (let from = 0, to = 0; from < data.length; to += lanes)
    for (let channel = 0; channel < channels; channel++) floats[to + channel] = data[from++] / scale
  return floats
}

/** The least and the greatest value of each channel. */
export function rangesOf({ data, channels }: Resource): [number, number][] {
  return Array.from({ length: channels }, (_, channel) => {
    let min = Infinity
    let max = -Infinity
    for (let index = channel; index < data.length; index += channels) {
      if (data[index] < min) min = data[index]
      if (data[index] > max) max = data[index]
    }
    return [min / fullScale(data), max / fullScale(data)]
  })
}

/**
 * The most numbers in a resource that each thread gets a copy of, which is faster at that size.
 * Threads read a larger one in place.
 */
export const MAX_COPIED_NUMBERS = 2 ** 20

/** The size of a page of WebAssembly memory. */
const PAGE_BYTES = 2 ** 16

/** Maps a large resource's buffer to the shared WebAssembly memory that owns it. */
export const sharedMemories = new WeakMap<ArrayBufferLike, WebAssembly.Memory>()

/**
 * Allocates the array for a resource. A large one goes in shared memory where that is allowed, so
 * that every thread's JavaScript and WebAssembly can read it.
 */
export function allocateNumbers<T extends Numbers>(
  ArrayType: {
    new (length: number): T
    new (buffer: ArrayBufferLike, offset: number, length: number): T
    BYTES_PER_ELEMENT: number
  },
  length: number,
): T {
  if (length <= MAX_COPIED_NUMBERS || typeof SharedArrayBuffer === 'undefined')
    return new ArrayType(length)
  const pages = Math.ceil((length * ArrayType.BYTES_PER_ELEMENT) / PAGE_BYTES)
  const memory = new WebAssembly.Memory({ initial: pages, maximum: pages, shared: true })
  sharedMemories.set(memory.buffer, memory)
  return new ArrayType(memory.buffer, 0, length)
}

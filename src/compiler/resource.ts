/**
 * Data that a program reads by index: an image, or a list. The compiled code holds only its size.
 * Its numbers are bound when the code runs, so other numbers need no other code.
 */

export type Numbers = Uint8Array | Uint16Array | Float32Array | Float64Array

export interface Resource {
  readonly width: number
  readonly height: number
  readonly channels: number
  /** Row by row, with a texel's channels together. Integers stand for values from 0 to 1. */
  readonly data: Numbers
  readonly isImage?: boolean
}

/** The number that stands for 1. */
export const fullScale = (data: Numbers): number =>
  data.BYTES_PER_ELEMENT < 4 ? 256 ** data.BYTES_PER_ELEMENT - 1 : 1

export function texelOf({ data, channels }: Resource, texel: number): number[] {
  const [values, scale] = [[] as number[], fullScale(data)]
  for (let at = texel * channels; values.length < channels; at++) values.push(data[at] / scale)
  return values
}

/** Its values as float32, with `lanes` for each texel. They may be its own data, so do not change them. */
export function floatsOf({ data, channels }: Resource, lanes: number): Float32Array {
  if (data instanceof Float32Array && lanes === channels && lanes < 4) return data
  const [floats, scale] = [new Float32Array((data.length / channels) * lanes), fullScale(data)]
  for (let from = 0, to = 0; from < data.length; to += lanes)
    for (let channel = 0; channel < channels; channel++) floats[to + channel] = data[from++] / scale
  return floats
}

/** The least and the greatest value of each channel. */
export function rangesOf({ data, channels }: Resource): [number, number][] {
  return Array.from({ length: channels }, (_, channel) => {
    let [least, most] = [Infinity, -Infinity]
    for (let at = channel; at < data.length; at += channels) {
      if (data[at] < least) least = data[at]
      if (data[at] > most) most = data[at]
    }
    return [least / fullScale(data), most / fullScale(data)]
  })
}

/** With more numbers than this, threads read a resource where it lies. With fewer, a copy each is faster. */
export const MOST_COPIED = 2 ** 20

const PAGE_BYTES = 2 ** 16

/** The memory that a large resource lies in, by its buffer. */
export const sharedMemories = new WeakMap<ArrayBufferLike, WebAssembly.Memory>()

/** Room for a resource's numbers. If it is large, and this page may share memory, every thread's JavaScript and WebAssembly can read it. */
export function allocateNumbers<T extends Numbers>(
  Kind: {
    new (length: number): T
    new (buffer: ArrayBufferLike, offset: number, length: number): T
    BYTES_PER_ELEMENT: number
  },
  length: number,
): T {
  if (length <= MOST_COPIED || typeof SharedArrayBuffer === 'undefined') return new Kind(length)
  const pages = Math.ceil((length * Kind.BYTES_PER_ELEMENT) / PAGE_BYTES)
  const memory = new WebAssembly.Memory({ initial: pages, maximum: pages, shared: true })
  sharedMemories.set(memory.buffer, memory)
  return new Kind(memory.buffer, 0, length)
}

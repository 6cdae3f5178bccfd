/** Options that hold an image. */

import { isPlainObject } from '../base/checks.ts'
import { show } from '../base/errors.ts'
import { allocateNumbers, type Numbers, type Resource } from '../compiler/resource.ts'
import { isPlace, type Place } from '../geo/place.ts'
import type { DataSpec, OptionSpec } from './field.ts'

/** An image or a grid of heights. An `ImageData` and a baked heightmap both fit this type. */
export interface Pixels {
  readonly width: number
  readonly height: number
  /**
   * Row by row, with one to four channels: grey, grey and alpha, RGB or RGBA. Arrays of unsigned 8-bit or
   * 16-bit integers are scaled to [0, 1]. Other numbers are taken as they are.
   */
  readonly data: ArrayLike<number>
  /** The last row and column lie on the far edges of the node's `bounds`, as in an inclusive bake. */
  readonly inclusive?: boolean
  /** Where the pixels lie on the ground. `loadHeightmap` sets it for a georeferenced file. */
  readonly place?: Place
}

/** What a file's reader knows about some pixel data, beyond the numbers. */
export interface Provenance {
  readonly path: string
  /** The colours as they are stored, if noiseloom baked the file. */
  readonly colors?: ArrayLike<number>
  /** The field's values that those colours stand for. */
  readonly values?: ArrayLike<number>
  /** Notes that apply if the data are used as heights. */
  readonly notes?: readonly string[]
}

/** Keyed by the data array, so that a provenance follows its data, and does not pass to data that replace them. */
export const provenances = new WeakMap<object, Provenance>()

export const MOST_PIXELS_A_SIDE = 8192

/** A graph file holds a typed array as little-endian bytes, in base64, under one of these keys. */
const ARRAYS = {
  uint8: Uint8Array,
  uint16: Uint16Array,
  float32: Float32Array,
  float64: Float64Array,
}

/**
 * The most numbers that are kept as a plain list. More are kept and saved as bytes, since a graph file
 * may hold only so many JSON values.
 */
const LONGEST_LIST = 2 ** 16

/** Data that has been checked, and that nobody can change. Nodes share it, and do not copy it again. */
export const keptData = new WeakSet<object>()

/**
 * Returns the numbers in a pixels option, decoding base64 if need be. Undefined if there are none that
 * can be read.
 */
function dataOf(value: Record<string, unknown>): ArrayLike<number> | undefined {
  const [key, Kind] = Object.entries(ARRAYS).find(([name]) => typeof value[name] === 'string') ?? []
  if (!key || !Kind)
    return Array.isArray(value.data) || ArrayBuffer.isView(value.data)
      ? (value.data as number[])
      : undefined
  try {
    const text = atob(value[key] as string)
    const bytes = new Uint8Array(text.length)
    for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index)
    return new Kind(bytes.buffer)
  } catch {
    return undefined
  }
}

/** Returns what is wrong with a pixels option, or undefined if it is valid. */
function problem(value: unknown): string | undefined {
  const { width, height, inclusive = false, place } = (value ?? {}) as Pixels
  if (isPlainObject(value) && 'sha256' in value)
    return "holds only an image's hash, as a baked file's record does. Put the image's path in its place"
  const data =
    typeof value === 'object' && value ? dataOf(value as Record<string, unknown>) : undefined
  if (!data && isPlainObject(value))
    return 'has no data that can be read. Give { width, height, data }'
  if (!data)
    return `must be { width, height, data }, not ${show(value)}${typeof value === 'string' ? '. Only the command reads files by name' : ''}`
  if (
    ![width, height].every(
      (side) => Number.isInteger(side) && side >= 1 && side <= MOST_PIXELS_A_SIDE,
    )
  ) {
    return `is ${show(width)}×${show(height)}, and each side must be from 1 to ${MOST_PIXELS_A_SIDE}`
  }
  if (![1, 2, 3, 4].includes(data.length / (width * height))) {
    return `has ${data.length} numbers for ${width}×${height} pixels. Give one to four for each`
  }
  if (typeof inclusive !== 'boolean')
    return `has ${show(inclusive)} for inclusive. Give true or false`
  if (place !== undefined && !isPlace(place))
    return 'has a place that cannot be read. Give { metres: [across, down] }, the size of a pixel'
  for (let index = keptData.has(data) ? data.length : 0; index < data.length; index++)
    if (!Number.isFinite(data[index]))
      return `has ${show(data[index])} as number ${index + 1}. Give a finite number`
  return undefined
}

function copyOf(source: ArrayLike<number>): ArrayLike<number> {
  const Kind =
    source instanceof Uint8ClampedArray
      ? Uint8Array
      : Object.values(ARRAYS).find((kind) => source instanceof kind)
  if (!Kind && source.length <= LONGEST_LIST) return Array.from(source)
  const copy = allocateNumbers<Numbers>(Kind ?? Float64Array, source.length)
  copy.set(source)
  return copy
}

/** Returns frozen pixels for a node to keep. The data are copied, unless they are in `keptData`. */
function keep(value: unknown, view: 'colors' | 'values'): Pixels {
  const { width, height, inclusive, place } = value as Pixels
  const supplied = dataOf(value as Record<string, unknown>) as ArrayLike<number>
  const provenance = provenances.get(supplied)
  const chosen = provenance?.[view] ?? supplied
  const data = keptData.has(chosen) ? chosen : copyOf(chosen)
  keptData.add(data)
  if (provenance && data !== supplied)
    provenances.set(data, { path: provenance.path, notes: provenance.notes })
  return Object.freeze({
    width,
    height,
    data,
    ...(inclusive && { inclusive }),
    ...(place && { place: structuredClone(place) }),
  })
}

/** Returns the data of pixels that a node has kept, as a typed array. */
export const typedData = ({ data }: Pixels): Numbers =>
  ArrayBuffer.isView(data) ? (data as Numbers) : Float64Array.from(data)

/** Converts kept pixels to their form in a graph file. */
function save(kept: unknown): unknown {
  const { data, ...rest } = kept as Pixels
  if (Array.isArray(data)) return { ...(kept as Pixels), data: [...data] }
  const typed = typedData(kept as Pixels)
  const [key] = Object.entries(ARRAYS).find(([, kind]) => typed instanceof kind) as [
    string,
    unknown,
  ]
  const bytes = new Uint8Array(typed.buffer, typed.byteOffset, typed.byteLength)
  // Convert in pieces, since a call can take only so many arguments.
  const pieces = Array.from({ length: Math.ceil(bytes.length / 8192) }, (_, piece) =>
    String.fromCharCode(...bytes.subarray(piece * 8192, (piece + 1) * 8192)),
  )
  return { ...rest, [key]: btoa(pieces.join('')) }
}

/**
 * Returns the spec of an option that holds pixels. `view` picks what the node takes from a file that
 * noiseloom baked.
 */
export const pixelsAs = (view: 'colors' | 'values'): DataSpec => ({
  takes: '{ width, height, data }, or in a graph file the path of an image or a heightmap',
  problem,
  keep: (value) => keep(value, view),
  save,
})

export const takesPixels = (option: OptionSpec | undefined): boolean => option?.data?.save === save

export function resourceOf(pixels: Pixels): Resource {
  const { width, height, data } = pixels
  return {
    width,
    height,
    channels: data.length / (width * height),
    data: typedData(pixels),
    isImage: true,
  }
}

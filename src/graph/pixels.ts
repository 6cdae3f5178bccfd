/** Options that hold an image. */
import { show } from '../compiler/errors.ts'
import type { DataSpec } from './field.ts'

/** An `ImageData` and a baked heightmap both fit. */
export interface Pixels {
  readonly width: number
  readonly height: number
  /**
   * Row by row, with one to four channels: grey, grey and alpha, RGB or RGBA. Arrays of 8-bit or
   * 16-bit integers are scaled to [0, 1]. Other numbers are taken as they are.
   */
  readonly data: ArrayLike<number>
}

export const MOST_PIXELS_A_SIDE = 8192

/** A graph file holds a typed array as little-endian bytes, in base64, under one of these keys. */
const ARRAYS = { uint8: Uint8Array, uint16: Uint16Array, float32: Float32Array }

function dataOf(value: Record<string, unknown>): ArrayLike<number> | undefined {
  const [key, Kind] = Object.entries(ARRAYS).find(([name]) => typeof value[name] === 'string') ?? []
  if (!key || !Kind)
    return Array.isArray(value.data) || ArrayBuffer.isView(value.data)
      ? (value.data as number[])
      : undefined
  try {
    const text = atob(value[key] as string)
    const bytes = new Uint8Array(text.length)
    for (let place = 0; place < text.length; place++) bytes[place] = text.charCodeAt(place)
    return new Kind(bytes.buffer)
  } catch {
    return undefined
  }
}

function problem(value: unknown): string | undefined {
  const { width, height } = (value ?? {}) as Pixels
  const data =
    typeof value === 'object' && value ? dataOf(value as Record<string, unknown>) : undefined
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
  const place = Array.prototype.findIndex.call(data, (x) => !Number.isFinite(x))
  return place < 0
    ? undefined
    : `has ${show(data[place])} as number ${place + 1}. Give a finite number`
}

function keep(value: unknown): Pixels {
  const { width, height } = value as Pixels
  const given = dataOf(value as Record<string, unknown>) as ArrayLike<number>
  const Kind =
    given instanceof Uint8ClampedArray
      ? Uint8Array
      : Object.values(ARRAYS).find((kind) => given instanceof kind)
  return Object.freeze({
    width,
    height,
    data: Kind ? new Kind(given as number[]) : Array.from(given),
  })
}

function save(kept: unknown): unknown {
  const { width, height, data } = kept as Pixels
  const [key] = Object.entries(ARRAYS).find(([, kind]) => data instanceof kind) ?? []
  if (!key) return kept
  const bytes = new Uint8Array((data as Uint8Array).buffer)
  const pieces = Array.from({ length: Math.ceil(bytes.length / 8192) }, (_, piece) =>
    String.fromCharCode(...bytes.subarray(piece * 8192, (piece + 1) * 8192)),
  )
  return { width, height, [key]: btoa(pieces.join('')) }
}

export const PIXELS: DataSpec = {
  takes: '{ width, height, data }, or in a graph file the path of a PNG',
  problem,
  keep,
  save,
}

/** The number that stands for 1. */
export const fullScale = ({ data }: Pixels): number =>
  data instanceof Uint8Array ? 255 : data instanceof Uint16Array ? 65535 : 1

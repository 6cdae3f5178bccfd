/** Builds the program's functions that read a resource by index. */
import { argument, zero } from '../../compiler/build.ts'
import { type Fn, floatType, type Kernel } from '../../compiler/program.ts'
import {
  fullScale,
  type Numbers,
  type Resource,
  rangesOf,
  texelOf,
} from '../../compiler/resource.ts'
import type { NativeFn } from '../../languages/module.ts'
import { readerCode } from '../../languages/resources.ts'

const readerOf = (name: string, resource: Resource, kernel: Kernel): NativeFn => ({
  name,
  params: [argument('vec2', 'at')],
  result: zero(floatType(resource.channels)),
  kernel,
  isOpaque: true,
  resource,
  code: (id, module, main) => readerCode(resource, id, module, main),
})

/** Returns a function from a texel's column and row, both whole and in range, to its channels. */
export function resourceReader(name: string, resource: Resource): NativeFn {
  const { width, channels, data } = resource
  const scale = fullScale(data)
  const reference = (i: number, j: number): number | number[] =>
    channels > 1 ? texelOf(resource, j * width + i) : data[j * width + i] / scale
  return readerOf(name, resource, { reference, ranges: rangesOf(resource), settings: [] })
}

/**
 * Like `resourceReader`, for data that is computed when it is first read. Its `range` must be known
 * beforehand.
 */
export function lazyReader(
  name: string,
  shape: Omit<Resource, 'data'>,
  range: readonly [number, number],
  make: () => Numbers,
): NativeFn {
  const { width, channels } = shape
  const dataOf = lazily(make)
  const resource = {
    ...shape,
    get data() {
      return dataOf()
    },
  }
  let data: Numbers | undefined
  let scale = 0
  function reference(i: number, j: number): number | number[] {
    data ??= dataOf()
    scale ||= fullScale(data)
    const at = (j * width + i) * channels
    if (channels === 1) return data[at] / scale
    if (channels === 4 && scale === 1) return [data[at], data[at + 1], data[at + 2], data[at + 3]]
    return texelOf(resource, j * width + i)
  }
  return readerOf(name, resource, {
    reference,
    ranges: new Array(channels).fill(range),
    settings: [],
  })
}

/** Like `resourceReader`, for a flat list of numbers in rows of `width` texels. */
export const listReader = (
  name: string,
  values: ArrayLike<number>,
  width: number,
  channels: number,
): Fn =>
  resourceReader(name, {
    width,
    height: values.length / channels / width,
    channels,
    data: Float64Array.from(values),
  })

/**
 * Returns a getter that calls `make` on first use and caches the result, so that importing a module
 * costs nothing.
 */
export function lazily<T>(make: () => T): () => T {
  let made: T | undefined
  return () => {
    made ??= make()
    return made
  }
}

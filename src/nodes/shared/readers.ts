/** Functions that read data by index. */
import { argument, zero } from '../../compiler/build.ts'
import { type Fn, floatType } from '../../compiler/program.ts'
import { fullScale, type Resource, rangesOf, texelOf } from '../../compiler/resource.ts'
import type { NativeFn } from '../../languages/module.ts'
import { readerCode } from '../../languages/resources.ts'

/** Takes a texel's column and row, both whole and in range, and gives its channels. */
export function resourceReader(name: string, resource: Resource): NativeFn {
  const { width, channels, data } = resource
  const scale = fullScale(data)
  const reference = (i: number, j: number): number | number[] =>
    channels > 1 ? texelOf(resource, j * width + i) : data[j * width + i] / scale
  return {
    name,
    params: [argument('vec2', 'at')],
    result: zero(floatType(channels)),
    kernel: { reference, ranges: rangesOf(resource), settings: [] },
    isOpaque: true,
    resource,
    code: (id, module, main) => readerCode(resource, id, module, main),
  }
}

/** The same, for a list of numbers that makes rows of `width` texels. */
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

/** Makes something when it is first needed, so that importing a module costs nothing. */
export function lazily<T>(make: () => T): () => T {
  let made: T | undefined
  return () => {
    made ??= make()
    return made
  }
}

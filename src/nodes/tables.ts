/** Data that a shader reads by index: from a texture, or from an array in its code if that is small. */
import { argument, literal, zero } from '../compiler/build.ts'
import type { Fn, Kernel, Native, Texture, Type } from '../compiler/program.ts'
import { sizeOf } from '../compiler/program.ts'

const MOST_EMBEDDED = 1024

/** A function that each back end has in its own form. */
export function nativeFunction(
  name: string,
  types: [result: Type, ...params: Type[]],
  kernel: Omit<Kernel, 'settings'>,
  native: Native,
): Fn {
  const [result, ...params] = types
  return {
    name,
    params: params.map((type) => argument(type, 'x')),
    result: result === 'uint' ? literal(0, result) : zero(result),
    kernel: { ...kernel, settings: [] },
    native,
  }
}

/** Takes a texel's column and row, both whole and in range, and gives its `channels` values. */
export function tableReader(
  name: string,
  values: ArrayLike<number>,
  width: number,
  channels: number,
): Fn {
  const count = values.length / channels
  const texture: Texture = { width, height: count / width, data: new Float32Array(4 * count) }
  const ranges = Array.from({ length: channels }, (): [number, number] => [Infinity, -Infinity])
  for (let place = 0; place < values.length; place++) {
    const range = ranges[place % channels]
    texture.data[4 * Math.floor(place / channels) + (place % channels)] = values[place]
    range[0] = Math.min(range[0], values[place])
    range[1] = Math.max(range[1], values[place])
  }
  const texel = (place: number): number[] =>
    ranges.map((_, channel) => values[place * channels + channel])
  const reference = (i: number, j: number): number | number[] =>
    channels > 1 ? texel(j * width + i) : values[j * width + i]
  const type = (channels > 1 ? `vec${channels}` : 'float') as Type
  const lanes = 'xyzw'.slice(0, sizeOf(type))

  function glsl(id: string, dialect: 300 | 100, mayEmbed: boolean): string {
    if (dialect === 300 && mayEmbed && count <= MOST_EMBEDDED) {
      const items = Array.from(
        { length: count },
        (_, place) =>
          `${type}(${texel(place)
            .map((x) => Number(x.toPrecision(9)))
            .join(', ')})`,
      )
      return `const ${type} ${id}Rows[${count}] = ${type}[](${items.join(', ')});
${type} ${id}(vec2 at) { return ${id}Rows[int(at.y) * ${width} + int(at.x)]; }`
    }
    const read =
      dialect === 300
        ? `texelFetch(${id}Map, ivec2(at), 0)`
        : `texture2D(${id}Map, (at + 0.5) / vec2(${width}, ${texture.height}))`
    return `uniform highp sampler2D ${id}Map;\n${type} ${id}(vec2 at) { return ${read}.${lanes}; }`
  }
  return nativeFunction(name, [type, 'vec2'], { reference, ranges }, { glsl, texture })
}

/** Makes something when it is first needed, so that importing a module costs nothing. */
export function lazily<T>(make: () => T): () => T {
  let made: T | undefined
  return () => {
    made ??= make()
    return made
  }
}

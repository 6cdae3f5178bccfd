/** Data that a shader reads by index: from a texture, or from an array in its code if that is small. */
import { argument, zero } from '../compiler/build.ts'
import type { Dialect, Expr, Fn, Kernel, Native, Texture, Type } from '../compiler/program.ts'
import { sizeOf } from '../compiler/program.ts'
import { declaration, signature, typeName } from '../languages/dialects.ts'
import { floatLiteral } from '../languages/literals.ts'

const MOST_EMBEDDED = 1024

/** A function of bit operations. GLSL ES 1.00 has none, so it takes `onFloats` instead. */
export function bitFunction(
  name: string,
  types: Type[],
  body: (...params: Expr[]) => Expr,
  kernel: Omit<Kernel, 'settings'>,
  onFloats: (name: string) => string,
): Fn {
  const params = types.map((type, place) => argument(type, 'xy'[place]))
  const native: Native = { code: (id, dialect) => (dialect === 100 ? onFloats(id) : undefined) }
  return { name, params, result: body(...params), kernel: { ...kernel, settings: [] }, native }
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

  function code(id: string, dialect: Dialect, mayEmbed: boolean, slot: number): string {
    const isEmbedded = dialect !== 100 && mayEmbed && count <= MOST_EMBEDDED
    const own = typeName(type, dialect)
    const items = Array.from(
      { length: isEmbedded ? count : 0 },
      (_, place) => `${own}(${texel(place).map(floatLiteral).join(', ')})`,
    ).join(', ')
    const [rows, map] = [`${id}Rows`, `${id}Map`]
    const row = `${rows}[int(at.y) * ${width} + int(at.x)]`
    const forms = {
      100: [
        `uniform highp sampler2D ${map};`,
        `texture2D(${map}, (at + 0.5) / vec2(${width}, ${texture.height}))`,
      ],
      300: isEmbedded
        ? [`const ${own} ${rows}[${count}] = ${own}[](${items});`, row]
        : [`uniform highp sampler2D ${map};`, `texelFetch(${map}, ivec2(at), 0)`],
      hlsl: isEmbedded
        ? [`static const ${own} ${rows}[${count}] = {${items}};`, row]
        : [`Texture2D<float4> ${map};`, `${map}.Load(int3(at, 0))`],
      wgsl: isEmbedded
        ? [`const ${rows} = array(${items});`, row.replaceAll('int(', 'i32(')]
        : [
            `@group(1) @binding(${slot + 1}) var ${map}: texture_2d<f32>;`,
            `textureLoad(${map}, vec2i(at), 0)`,
          ],
    }
    const [data, read] = forms[dialect]
    const head = signature(type, id, declaration('vec2', 'at', dialect), dialect)
    return `${data}\n${head} { return ${read}${isEmbedded ? '' : `.${lanes}`}; }`
  }
  return {
    name,
    params: [argument('vec2', 'at')],
    result: zero(type),
    kernel: { reference, ranges, settings: [] },
    native: { code, texture },
  }
}

/** Makes something when it is first needed, so that importing a module costs nothing. */
export function lazily<T>(make: () => T): () => T {
  let made: T | undefined
  return () => {
    made ??= make()
    return made
  }
}

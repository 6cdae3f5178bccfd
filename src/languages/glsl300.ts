/** GLSL ES 3.00, of WebGL 2. The program's types and operations have its names, and the other languages start from it. */
import type { Language } from './language.ts'
import { isReservedInGlsl } from './reserved.ts'

export const GLSL_300: Language = {
  // Fragment shaders' integers default to mediump, which may be 16 bits.
  preamble: ['precision highp float;', 'precision highp int;'],
  isReserved: isReservedInGlsl,
  typeName: (type) => type,
  variable: (type, name) => `${type} ${name}`,
  signature: (type, name, params) => `${type} ${name}(${params})`,
  construct: (type, parts, isSplat) => `${type}(${isSplat ? parts[0] : parts.join(', ')})`,
  uniforms: (_, members, storage = 'uniform') => [
    members.map(([name, comment]) => `${storage} float ${name};${comment}`),
    '',
  ],
  array: (name, length) => `vec4 ${name}[${length}]`,
  uniform: 'uniform',
  data: {
    array: (type, name, items) =>
      `const ${type} ${name}[${items.length}] = ${type}[](${items.join(', ')});`,
    textureType: 'highp sampler2D',
    texture: (name) => `uniform highp sampler2D ${name};`,
    texel: (name, at) => `texelFetch(${name}, ivec2(${at}), 0)`,
  },
}

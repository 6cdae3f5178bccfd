/** WGSL, of WebGPU. */

import type { Type } from '../compiler/program.ts'
import { flooredRemainder } from './expressions.ts'
import { GLSL_300 } from './glsl300.ts'
import { ATOM, type Code, type Language, type Step } from './language.ts'
import { floatLiteral } from './literals.ts'
import { isReservedAnywhere } from './reserved.ts'

const typeName = (type: Type): string =>
  type === 'bool' ? type : type[0] === 'v' ? `${type}f` : `${type[0]}32`

function step(expr: Step): Code | false {
  const { op, type, args, data, texts, helper } = expr
  if (data.some(Number.isNaN)) {
    const parts = data.map((x) => (Number.isNaN(x) ? `${helper('nan')}()` : floatLiteral(x)))
    return [`${typeName(type)}(${parts})`, ATOM]
  }
  if (op === 'select') return [`select(${texts.reverse().join(', ')})`, ATOM]
  // WGSL's built-in functions do not broadcast a scalar to a vector.
  if (type[0] === 'v' && /^(min|max|clamp|mix|pow|(smooth)?step)$/.test(op)) {
    const spread = texts.map((text, index) =>
      args[index].type === type ? text : `${typeName(type)}(${text})`,
    )
    return [`${op}(${spread.join(', ')})`, ATOM]
  }
  return flooredRemainder(expr)
}

const UNIFORM = '@group(1) @binding(0) var<uniform>'

export const WGSL: Language = {
  ...GLSL_300,
  preamble: [],
  isReserved: isReservedAnywhere,
  typeName,
  variable: (type, name, keyword) => (keyword ? `${keyword} ${name}` : `${name}: ${type}`),
  signature: (type, name, params) => `fn ${name}(${params}) -> ${type}`,
  step,
  // WGSL rejects a constant expression that is not finite, so NaN is computed at run time.
  helpers: { nan: 'fn $nan() -> f32 { let zero = 0.0; return zero / zero; }' },
  // WebGPU allows few uniform buffers, so all the uniforms share one struct.
  uniforms: (name, members) => [
    [
      `struct ${name}_Uniforms {`,
      ...members.map(([member, comment]) => `  ${member}: f32,${comment}`),
      '}',
      `${UNIFORM} ${name}_In: ${name}_Uniforms;`,
    ],
    `${name}_In.`,
  ],
  array: (name, length) => `${name}: array<vec4f, ${length}>`,
  uniform: UNIFORM,
  data: {
    array: (_, name, items) => `const ${name} = array(${items.join(', ')});`,
    textureType: 'texture_2d<f32>',
    texture: (name, slot) => `@group(1) @binding(${slot + 1}) var ${name}: texture_2d<f32>;`,
    texel: (name, at) => `textureLoad(${name}, vec2i(${at}), 0)`,
  },
}

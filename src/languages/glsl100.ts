/**
 * GLSL ES 1.00, of WebGL 1. It has no 32-bit words, so a word is a `vec4` of bytes, lowest first. No
 * sum or product of bytes passes 2^24, so float32 keeps them exact and the hash gives the same world.
 */

import { GLSL_300 } from './glsl300.ts'
import { ATOM, type Language, type Step } from './language.ts'

const helpers = {
  carry: `// A 32-bit word is four bytes in a vec4.
vec4 $carry(vec4 v) {
  v.y += floor(v.x / 256.0);
  v.z += floor(v.y / 256.0);
  return mod(vec4(v.xyz, v.w + floor(v.z / 256.0)), 256.0);
}`,
  times: `vec4 $times(vec4 a, vec4 b) {
  return $carry(a.x * b + vec4(0.0, a.y * b.xyz + vec3(0.0, a.z * b.xy + vec2(0.0, a.w * b.x))));
}`,
  odd: 'vec4 $odd(vec4 v) { return vec4(v.x + 1.0 - mod(v.x, 2.0), v.yzw); }',
  signed:
    'float $signed(vec4 v) { return dot(vec4(v.xyz, mod(v.w + 128.0, 256.0) - 128.0), vec4(1.0, 256.0, 65536.0, 16777216.0)); }',
}

/** Writes an operation that produces or reads a word. Returns undefined if the usual text will do. */
function wordCode({ op, type, data, args, texts: [a, b], helper }: Step): string | undefined {
  if (type !== 'uint' && args[0]?.type !== 'uint') return undefined
  const constant = args[1]?.data[0]
  if (op === 'literal')
    return `vec4(${[0, 8, 16, 24].map((bit) => (data[0] >>> bit) & 255).join(', ')})`
  if (op === 'add')
    return `${helper('carry')}(${[a, b].map((x) => (x.includes('?') ? `(${x})` : x)).join(' + ')})`
  if (op === 'mul') return `${helper('times')}(${a}, ${b})`
  if (op === 'shiftRight' && constant === 16)
    return `vec4(${/^\w+$/.test(a) ? a : `(${a})`}.zw, 0, 0)`
  if (op === 'or' && constant === 1) return `${helper('odd')}(${a})`
  if (op === 'convert')
    return type === 'uint' ? `${helper('carry')}(vec4(${a}, 0, 0, 0))` : `${helper('signed')}(${a})`
  return undefined
}

export const GLSL_100: Language = {
  ...GLSL_300,
  lacksIntegers: true,
  typeName: (type) => (type === 'uint' ? 'vec4' : type),
  step(step) {
    const text = wordCode(step)
    return !!text && [text, ATOM]
  },
  helpers,
  data: {
    textureType: 'highp sampler2D',
    texture: (name) => GLSL_300.data.texture(name, 0),
    texel: (name, at, width, height) =>
      `texture2D(${name}, (${at} + 0.5) / vec2(${width}, ${height}))`,
  },
}

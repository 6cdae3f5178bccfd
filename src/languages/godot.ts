/** The shading language of Godot 4. It has no precision statements, and a uniform holds its own default. */
import { GLSL_300 } from './glsl300.ts'
import type { Language } from './language.ts'
import { isReservedAnywhere } from './reserved.ts'

export const GODOT: Language = {
  ...GLSL_300,
  preamble: [],
  isReserved: (name) =>
    isReservedAnywhere(name) || /^(global|instance|vertex|fragment|light)$|_/.test(name),
  // Godot shifts a `uint` only by a `uint`.
  step: ({ op, operand }) =>
    op === 'shiftRight' && [`${operand(0, 8)} >> uint(${operand(1, 8)})`, 3],
  uniforms: (_, members) => [
    members.map(([name, , value]) => `uniform float ${name} = ${value};`),
    '',
  ],
  data: {
    ...GLSL_300.data,
    array: (type, name, items) => `const ${type} ${name}[${items.length}] = {${items.join(', ')}};`,
    texture: (name) => `uniform highp sampler2D ${name} : filter_nearest, repeat_disable;`,
  },
}

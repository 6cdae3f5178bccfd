/** HLSL, of Direct3D, Unity and Unreal. */

import { flooredRemainder } from './expressions.ts'
import { GLSL_300 } from './glsl300.ts'
import type { Language } from './language.ts'
import { isReservedAnywhere } from './reserved.ts'

export const HLSL: Language = {
  ...GLSL_300,
  preamble: [],
  isReserved: isReservedAnywhere,
  typeName: (type) => type.replace('vec', 'float'),
  construct: (type, parts) => `${type}(${parts.join(', ')})`,
  step: flooredRemainder,
  builtIns: { fract: 'frac', mix: 'lerp' },
  array: (name, length) => `float4 ${name}[${length}]`,
  data: {
    array: (type, name, items) =>
      `static const ${type} ${name}[${items.length}] = {${items.join(', ')}};`,
    textureType: 'Texture2D<float4>',
    texture: (name) => `Texture2D<float4> ${name};`,
    texel: (name, at) => `${name}.Load(int3(${at}, 0))`,
  },
}

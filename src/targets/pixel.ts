/** Shows a field's value as a colour. */
import type { Type } from '../compiler/program.ts'

/** A GLSL `vec4`. A scalar becomes grey, and a vector's components become channels. */
export function pixelCode(type: Type, value: string): string {
  const forms: Partial<Record<Type, string>> = {
    float: `vec4(vec3(${value}), 1.0)`,
    vec2: `vec4(${value}, 0.0, 1.0)`,
    vec3: `vec4(${value}, 1.0)`,
  }
  return forms[type] ?? value
}

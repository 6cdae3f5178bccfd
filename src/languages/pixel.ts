/** Shows a field's value as a colour. */
import { sizeOf, type Type } from '../compiler/program.ts'

/** A GLSL `vec4`. A scalar becomes grey, and a vector's components become channels. */
export const pixelCode = (type: Type, value: string): string =>
  `vec4(${[`vec3(${value}), 1.0`, `${value}, 0.0, 1.0`, `${value}, 1.0`, value][sizeOf(type) - 1]})`

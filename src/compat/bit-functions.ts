/**
 * Wraps the bitwise operations that other libraries' hashes need, and ours does not, as functions
 * of a program.
 */
import { argument } from '../compiler/build.ts'
import type { Expr, Kernel, Type } from '../compiler/program.ts'
import type { NativeFn } from '../languages/module.ts'

/**
 * Defines a kernel whose `body` uses bitwise operations. In a language with no integers, `onFloats`
 * supplies its source code instead.
 */
export function bitFunction(
  name: string,
  types: Type[],
  body: (...params: Expr[]) => Expr,
  kernel: Omit<Kernel, 'settings'>,
  onFloats: (name: string) => string,
): NativeFn {
  const params = types.map((type, index) => argument(type, 'xy'[index]))
  return {
    name,
    params,
    result: body(...params),
    kernel: { ...kernel, settings: [] },
    isOpaque: true,
    code: (id, { language }) => (language.lacksIntegers ? onFloats(id) : undefined),
  }
}

/**
 * Returns the GLSL body of a function that computes `a` xor `b`, for bytes held in floats. GLSL ES
 * 1.00 has no xor operator.
 */
export const exclusiveOr = (type: string, a: string, b: string): string => `
  ${type} a = ${a}, b = ${b}, result = ${type}(0.0);
  float bit = 1.0;
  for (int i = 0; i < 8; i++) {
    result += bit * mod(floor(a / bit) + floor(b / bit), 2.0);
    bit *= 2.0;
  }
  return result;
`

/** The body of a function that gives `a` xor `b`, for bytes held in floats. GLSL ES 1.00 has no such operator. */
export const exclusiveOr = (type: string, a: string, b: string): string => `
  ${type} a = ${a}, b = ${b}, result = ${type}(0.0);
  float bit = 1.0;
  for (int i = 0; i < 8; i++) {
    result += bit * mod(floor(a / bit) + floor(b / bit), 2.0);
    bit *= 2.0;
  }
  return result;
`

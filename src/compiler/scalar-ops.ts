/** What the program's scalar operations mean, in float64. They follow GLSL wherever GLSL defines them. */

const clamp = (x: number, low: number, high: number): number => Math.min(Math.max(x, low), high)

export const SCALAR_OPS = {
  add: (a: number, b: number) => a + b,
  sub: (a: number, b: number) => a - b,
  mul: (a: number, b: number) => a * b,
  div: (a: number, b: number) => a / b,
  neg: (x: number) => -x,
  abs: Math.abs,
  floor: Math.floor,
  sqrt: Math.sqrt,
  pow: Math.pow,
  log: Math.log,
  min: Math.min,
  max: Math.max,
  clamp,
  fract: (x: number) => x - Math.floor(x),
  mod: (x: number, period: number) => x - period * Math.floor(x / period),
  mix: (a: number, b: number, t: number) => (t === 1 ? b : a + (b - a) * t),
  step: (edge: number, x: number) => (x < edge ? 0 : 1),
  smoothstep: (from: number, to: number, x: number) => {
    const t = clamp((x - from) / (to - from), 0, 1)
    return t * t * (3 - 2 * t)
  },
  less: (a: number, b: number) => (a < b ? 1 : 0),
  select: (condition: number, yes: number, no: number) => (condition ? yes : no),
  shiftRight: (word: number, bits: number) => word >>> bits,
  or: (a: number, b: number) => a | b,
  and: (a: number, b: number) => a & b,
  xor: (a: number, b: number) => a ^ b,
  convert: (x: number) => x,
}

export type ScalarOp = keyof typeof SCALAR_OPS

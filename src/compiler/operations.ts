/** What the program's operations mean, in float64. They follow GLSL wherever GLSL defines them. */
import { type Expr, sizeOf, type Type } from './program.ts'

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

export const isInteger = (type: Type): boolean => type === 'int' || type === 'uint'

export function applyScalar(op: ScalarOp, type: Type, args: number[]): number {
  const operation: (...args: number[]) => number = SCALAR_OPS[op]
  if (!isInteger(type)) return operation(...args)
  return op === 'mul' ? Math.imul(args[0], args[1]) : operation(...args) | 0
}

/**
 * Computes a vector operation from scalar ones. `T` is whatever stands for one component: a
 * number, an interval, a line of generated code.
 */
export function byComponent<T>(
  { op, type, data }: Pick<Expr, 'op' | 'type' | 'data'>,
  args: readonly (readonly T[])[],
  scalar: (op: ScalarOp, type: Type, args: T[]) => T,
): T[] {
  if (op === 'swizzle') return data.map((component) => args[0][component])
  if (op === 'construct') return args.flat()
  if (op === 'dot' || op === 'length') {
    const other = args[args.length - 1]
    const sum = args[0]
      .map((value, component) => scalar('mul', type, [value, other[component]]))
      .reduce((a, b) => scalar('add', type, [a, b]))
    return [op === 'dot' ? sum : scalar('sqrt', type, [sum])]
  }
  const components: T[] = []
  for (let component = 0; component < sizeOf(type); component++) {
    const operands = args.map((arg) => arg[arg.length > 1 ? component : 0])
    components.push(scalar(op as ScalarOp, type, operands))
  }
  return components
}

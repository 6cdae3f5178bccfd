/** Applies the scalar operations to typed values and to vectors. */
import { type Expr, sizeOf, type Type } from './program.ts'
import { SCALAR_OPS, type ScalarOp } from './scalar-ops.ts'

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

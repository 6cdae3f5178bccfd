/** Rewrites an anchored shader as one function of scalars. */
import { argument, call, componentsOf, construct, literal, operation, rebuild } from './build.ts'
import { withExactDivision } from './exact-division.ts'
import { expand } from './expand.ts'
import { byComponent } from './operations.ts'
import { type Expr, type Fn, sizeOf } from './program.ts'

function step(expr: Expr, args: Expr[][]): Expr[] {
  const { op, type, data, callee } = expr
  if (callee?.isOpaque) return componentsOf(call(callee, ...args.map((arg) => construct(...arg))))
  if (callee) return expand(withExactDivision(callee), { args, step })
  if (op === 'load') return componentsOf(rebuild(expr, args.flat()))
  const scalarType = sizeOf(type) > 1 ? 'float' : type
  if (op === 'literal') return data.map((value) => literal(value, scalarType))
  return byComponent(expr, args, (scalarOp, _, operands) =>
    operation(scalarOp, scalarType, operands),
  )
}

/** `shader` must return a scalar. The new function takes x, y and the uniform table's first row. */
export function scalarise(shader: Fn): Fn {
  const [x, y] = ['x', 'y'].map((name) => argument('float', name))
  const row = shader.params[1]
  const [result] = expand(withExactDivision(shader), { args: [[x, y], [row]], step })
  return { ...shader, params: [x, y, row], result }
}

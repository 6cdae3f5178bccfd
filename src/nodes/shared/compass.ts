import {
  add,
  apply,
  componentsOf,
  construct,
  div,
  mul,
  named,
  sub,
  swizzle,
} from '../../compiler/build.ts'
import type { Expr } from '../../compiler/program.ts'
import type { Context } from '../../graph/field.ts'

export function cross(a: Expr, b: Expr): Expr {
  const turned = (vector: Expr): Expr => swizzle(vector, [1, 2, 0])
  return turned(sub(mul(a, turned(b)), mul(turned(a), b)))
}

/**
 * On a sphere or a cylinder: the unit vectors east and south, which stand for a picture's x and y.
 * They follow from the point alone, so every map of the surface agrees on them.
 */
export function compassOf({ up, point }: Context): [east: Expr, south: Expr] | undefined {
  if (!up || point.type !== 'vec3') return undefined
  const [x, y, z] = componentsOf(up)
  // At a pole any way will do.
  const level = named('level', construct(add(x, 1e-15), z))
  const fromAxis = named('fromAxis', apply('length', level))
  const [cos, sin] = componentsOf(div(level, fromAxis))
  return [
    named('east', construct(apply('neg', sin), 0, cos)),
    named('south', construct(mul(y, cos), apply('neg', fromAxis), mul(y, sin))),
  ]
}

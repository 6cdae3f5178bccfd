/** Directions in 3D: the cross product, and east and south on a curved surface. */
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
  const rotateComponents = (vector: Expr): Expr => swizzle(vector, [1, 2, 0])
  return rotateComponents(sub(mul(a, rotateComponents(b)), mul(rotateComponents(a), b)))
}

/**
 * Returns the unit vectors east and south on a sphere or a cylinder, which stand for a picture's x
 * and y, or undefined on a plane. They depend on the point alone, so every map of the surface
 * agrees on them.
 */
export function compassOf({ up, point }: Context): [east: Expr, south: Expr] | undefined {
  if (!up || point.type !== 'vec3') return undefined
  const [x, y, z] = componentsOf(up)
  // At a pole any direction will do; the tiny offset picks one and avoids dividing by zero.
  const horizontal = named('level', construct(add(x, 1e-15), z))
  const fromAxis = named('fromAxis', apply('length', horizontal))
  const [cos, sin] = componentsOf(div(horizontal, fromAxis))
  return [
    named('east', construct(apply('neg', sin), 0, cos)),
    named('south', construct(mul(y, cos), apply('neg', fromAxis), mul(y, sin))),
  ]
}

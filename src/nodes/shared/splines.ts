/**
 * The cubic B-spline of four points, between the middle two. It is computed from their differences,
 * so that float32's rounding stays small.
 */
import { add, mul, sub } from '../../compiler/build.ts'
import type { Expr } from '../../compiler/program.ts'

/** Returns twice the spline's coefficients of t, t² and t³. */
function termsOf([a, b, c, d]: Expr[]): Expr[] {
  const before = sub(a, b)
  const after = sub(c, b)
  return [sub(after, before), add(before, after), mul(sub(sub(d, a), mul(after, 3)), 1 / 3)]
}

export function bSpline(points: Expr[], t: Expr): Expr {
  const [slope, bend, cubic] = termsOf(points)
  const rise = mul(t, add(slope, mul(t, add(bend, mul(t, cubic)))))
  return add(points[1], add(mul(bend, 1 / 6), mul(rise, 0.5)))
}

export function bSplineSlope(points: Expr[], t: Expr): Expr {
  const [slope, bend, cubic] = termsOf(points)
  return add(mul(slope, 0.5), mul(t, add(bend, mul(mul(t, 1.5), cubic))))
}

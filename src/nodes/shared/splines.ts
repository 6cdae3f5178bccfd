import { add, mul, sub } from '../../compiler/build.ts'
import type { Expr } from '../../compiler/program.ts'

/** The cubic B-spline of four points, between the middle two. It works on their differences, which float32 keeps small. */
export function bSpline([a, b, c, d]: Expr[], t: Expr): Expr {
  const [before, after] = [sub(a, b), sub(c, b)]
  const bend = add(before, after)
  const cubic = mul(sub(sub(d, a), mul(after, 3)), 1 / 3)
  const rise = mul(t, add(sub(after, before), mul(t, add(bend, mul(t, cubic)))))
  return add(b, add(mul(bend, 1 / 6), mul(rise, 0.5)))
}

/** Powers as C defines them. GLSL leaves out a negative base, and zero to a power that is not positive. */
import { apply, div, isLiteral, literal, mul, named } from '../../compiler/build.ts'
import type { Expr } from '../../compiler/program.ts'

const ifBelow = (a: Expr | number, b: Expr | number, yes: Expr | number, no: Expr | number): Expr =>
  apply('select', apply('less', a, b), yes, no)

/** `base` must not be negative. */
export function plainPower(base: Expr, exponent: Expr): Expr {
  const usual = apply('pow', base, exponent)
  if (isLiteral(exponent) && exponent.data[0] > 0) return usual
  const ofZero = ifBelow(0, exponent, 0, ifBelow(exponent, 0, div(1, base), 1))
  return ifBelow(0, base, usual, ofZero)
}

export function signedPower(base: Expr, exponent: Expr): Expr {
  const [whole] = isLiteral(exponent) ? exponent.data : []
  if (Number.isInteger(whole) && Math.abs(whole) <= 64) {
    const raised = (count: number): Expr => {
      if (count < 2) return count ? base : literal(1)
      const half = raised(count >> 1)
      return count % 2 ? mul(mul(half, half), base) : mul(half, half)
    }
    return whole < 0 ? div(1, raised(-whole)) : raised(whole)
  }
  const size = named('size', plainPower(apply('abs', base), exponent))
  const sign = ifBelow(0, apply('mod', exponent, 2), -1, 1)
  // The root of a negative number is how a shader says NaN.
  const ofNegative = ifBelow(0, apply('fract', exponent), apply('sqrt', base), mul(size, sign))
  return ifBelow(base, 0, ofNegative, size)
}

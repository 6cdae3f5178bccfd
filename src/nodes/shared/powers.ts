/**
 * Powers as C defines them. GLSL's pow is undefined for a negative base, and for zero to a power
 * that is not positive.
 */
import { apply, div, isLiteral, literal, mul, named } from '../../compiler/build.ts'
import type { Expr } from '../../compiler/program.ts'

const ifBelow = (a: Expr | number, b: Expr | number, yes: Expr | number, no: Expr | number): Expr =>
  apply('select', apply('less', a, b), yes, no)

/** Returns the power of a base that is not negative. */
export function plainPower(base: Expr, exponent: Expr): Expr {
  const usual = apply('pow', base, exponent)
  if (isLiteral(exponent) && exponent.data[0] > 0) return usual
  const ofZero = ifBelow(0, exponent, 0, ifBelow(exponent, 0, div(1, base), 1))
  return ifBelow(0, base, usual, ofZero)
}

/** Returns the power of any base. A negative base with a fractional exponent yields NaN. */
export function signedPower(base: Expr, exponent: Expr): Expr {
  const [constantExponent] = isLiteral(exponent) ? exponent.data : []
  // A small constant integer exponent becomes repeated squaring.
  if (Number.isInteger(constantExponent) && Math.abs(constantExponent) <= 64) {
    const raised = (count: number): Expr => {
      if (count < 2) return count ? base : literal(1)
      const half = raised(count >> 1)
      return count % 2 ? mul(mul(half, half), base) : mul(half, half)
    }
    return constantExponent < 0 ? div(1, raised(-constantExponent)) : raised(constantExponent)
  }
  const size = named('size', plainPower(apply('abs', base), exponent))
  const sign = ifBelow(0, apply('mod', exponent, 2), -1, 1)
  // A shader has no NaN literal, so take the square root of the negative base.
  const ofNegative = ifBelow(0, apply('fract', exponent), apply('sqrt', base), mul(size, sign))
  return ifBelow(base, 0, ofNegative, size)
}

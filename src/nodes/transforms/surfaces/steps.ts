/**
 * Carries an anchor through a curved surface. Each formula computes how far the 3D point moves for
 * an offset on the map, without subtracting nearly equal numbers, so the step keeps the offset's
 * relative precision.
 */
import {
  add,
  apply,
  call,
  componentsOf,
  construct,
  div,
  literal,
  mul,
  named,
  type Operand,
  sub,
} from '../../../compiler/build.ts'
import type { Expr, Fn, Split } from '../../../compiler/program.ts'
import { cosineAndSine, sine } from '../../shared/angles.ts'

export type Face = `${'p' | 'n'}${'x' | 'y' | 'z'}`

/**
 * Makes a value that is computed at the anchor available to the shader, through the uniform table.
 */
type Load = (base: Expr) => Expr

/** A value at the anchor, as the shader has it, and its change. */
type Moved = [value: Expr, change: Expr]

/**
 * Returns the direction to (u, v) on a face of a GL cube map. `out` is the distance to the face.
 */
export function onFace(face: Face, u: Expr, v: Expr, out: number): Expr {
  const left = apply('neg', u)
  const up = apply('neg', v)
  const directions = {
    px: [out, up, left],
    nx: [-out, up, u],
    py: [u, out, v],
    ny: [u, -out, up],
    pz: [u, up, out],
    nz: [left, up, -out],
  }
  return construct(...directions[face])
}

/** Beyond this, in radians of Mercator's y, a point is the pole to nine digits. */
const MAX_MERCATOR_Y = 21

const radiansOf = (y: Expr): Expr =>
  apply('clamp', mul(y, Math.PI / 180), -MAX_MERCATOR_Y, MAX_MERCATOR_Y)

/** e to the power of Mercator's y. */
export const growthOf = (y: Expr): Expr => apply('pow', Math.E, radiansOf(y))

/**
 * Evaluates a Taylor series by Horner's rule: x times the sum of powerⁿ over the product of the
 * first n `divisors`.
 */
const series = (x: Expr, power: Expr, divisors: number[]): Expr =>
  mul(
    x,
    divisors.reduceRight<Operand>((rest, divisor) => add(1, mul(mul(power, 1 / divisor), rest)), 1),
  )

/**
 * Returns the cosine and the sine of `base` degrees, and their changes over `offset`, by angle
 * addition.
 */
function angleStep(base: Expr, offset: Expr, load: Load): [Moved, Moved] {
  const turns = div(offset, 360)
  const half = named('half', mul(sub(turns, apply('floor', add(turns, 0.5))), Math.PI))
  const halfSine = named('halfSine', series(half, mul(half, half), [-6, -20, -42, -72, -110, -156]))
  // `drop` is cos(offset) − 1 and `rise` is sin(offset), both from the half angle.
  const drop = named('drop', mul(mul(halfSine, halfSine), -2))
  const rise = named('rise', mul(mul(halfSine, sine(add(div(half, 2 * Math.PI), 0.25))), 2))
  const [cos, sin] = cosineAndSine(base).map(load)
  return [
    [cos, sub(mul(cos, drop), mul(sin, rise))],
    [sin, add(mul(sin, drop), mul(cos, rise))],
  ]
}

/**
 * Returns the latitude's cosine with its change, and the change of its sine, for a step in
 * Mercator's y.
 */
function mercatorStep(base: Expr, offset: Expr, load: Load): [Moved, Expr] {
  const x = named('step', radiansOf(offset))
  const growth = growthOf(base)
  const factor = named('factor', apply('pow', Math.E, x))
  // eˣ − 1, by its series where the subtraction would cancel.
  const gain = apply(
    'select',
    apply('less', apply('abs', x), 0.5),
    series(x, x, [2, 3, 4, 5, 6, 7, 8]),
    sub(factor, 1),
  )
  const cos = load(div(mul(growth, 2), add(mul(growth, growth), 1)))
  const before = load(growth)
  const after = named('growth', mul(load(growth), factor))
  const common = named('common', mul(cos, div(gain, add(mul(after, after), 1))))
  const lean = sub(load(sub(1, mul(growth, growth))), mul(mul(before, before), gain))
  const leaning = apply(
    'select',
    apply('less', apply('abs', x), 0.5),
    lean,
    sub(1, mul(before, after)),
  )
  return [[cos, mul(common, leaning)], mul(common, add(before, after))]
}

/** Returns the 3D step on a sphere, a cylinder or a Mercator map. */
function stepAround(surface: string, base: Expr, offset: Expr, radius: Expr, load: Load): Expr {
  const [[u, v], [du, dv]] = [base, offset].map(componentsOf)
  const [[cos, dCos], [sin, dSin]] = angleStep(u, du, load)
  if (surface === 'cylinder') return construct(mul(dCos, radius), dv, mul(dSin, radius))
  const [[across, dAcross], up] =
    surface === 'sphere' ? angleStep(v, dv, load) : mercatorStep(v, dv, load)
  const now = named('across', add(across, dAcross))
  const along = (value: Expr, change: Expr): Expr => add(mul(now, change), mul(dAcross, value))
  return mul(construct(along(cos, dCos), Array.isArray(up) ? up[1] : up, along(sin, dSin)), radius)
}

/** Returns the 3D step on the sphere for an offset on a cube face. */
function stepOnFace(face: Face, base: Expr, offset: Expr, radius: Expr, load: Load): Expr {
  const [[u, v], [du, dv]] = [base, offset].map(componentsOf)
  const far = onFace(face, u, v, 1)
  const step = named('step', onFace(face, du, dv, 0))
  const length = apply('length', far)
  const direction = named('direction', add(load(far), step))
  const now = named('reach', apply('length', direction))
  const lengthChange = div(apply('dot', add(direction, load(far)), step), add(now, load(length)))
  return mul(sub(step, mul(load(div(far, length)), lengthChange)), div(radius, now))
}

/**
 * Splits a call of `fn(point, radius)` into its value at the anchor and an offset. Returns
 * undefined if the radius varies or the point has no offset.
 */
export function splitOn(
  surface: string,
  fn: Fn,
  [point, radius]: readonly Split[],
  load: Load,
): Split | undefined {
  const { base = literal([0, 0]), offset } = point
  if (!offset || radius.offset || !radius.base) return undefined
  const size = load(radius.base)
  return {
    base: call(fn, base, radius.base),
    offset:
      surface.length === 2
        ? stepOnFace(surface as Face, base, offset, size, load)
        : stepAround(surface, base, offset, size, load),
  }
}

/**
 * Anchors through a curved surface. Each formula gives how far a point moves for an offset on the map,
 * with no difference of two nearly equal numbers. So the step is as exact, for its size, as the offset is.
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

type Load = (base: Expr) => Expr

/** A value at the anchor, as the shader has it, and its change. */
type Moved = [value: Expr, change: Expr]

/** As GL lays out a cube map. `out` is the distance to the face. */
export function onFace(face: Face, u: Expr, v: Expr, out: number): Expr {
  const [left, up] = [apply('neg', u), apply('neg', v)]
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
const FARTHEST = 21

const radiansOf = (y: Expr): Expr => apply('clamp', mul(y, Math.PI / 180), -FARTHEST, FARTHEST)

/** e to the power of Mercator's y. */
export const growthOf = (y: Expr): Expr => apply('pow', Math.E, radiansOf(y))

/** x times the sum of xⁿ over the products of the first n `divisors`. */
const series = (x: Expr, power: Expr, divisors: number[]): Expr =>
  mul(
    x,
    divisors.reduceRight<Operand>((rest, divisor) => add(1, mul(mul(power, 1 / divisor), rest)), 1),
  )

/** The cosine and the sine of an angle in degrees, by angle addition. */
function turned(base: Expr, offset: Expr, load: Load): [Moved, Moved] {
  const turns = div(offset, 360)
  const half = named('half', mul(sub(turns, apply('floor', add(turns, 0.5))), Math.PI))
  const halfSine = named('halfSine', series(half, mul(half, half), [-6, -20, -42, -72, -110, -156]))
  const drop = named('drop', mul(mul(halfSine, halfSine), -2))
  const rise = named('rise', mul(mul(halfSine, sine(add(div(half, 2 * Math.PI), 0.25))), 2))
  const [cos, sin] = cosineAndSine(base).map(load)
  return [
    [cos, sub(mul(cos, drop), mul(sin, rise))],
    [sin, add(mul(sin, drop), mul(cos, rise))],
  ]
}

/** The same of the latitude, from Mercator's y. */
function stretched(base: Expr, offset: Expr, load: Load): [Moved, Expr] {
  const [x, growth] = [named('step', radiansOf(offset)), growthOf(base)]
  const factor = named('factor', apply('pow', Math.E, x))
  const gain = apply(
    'select',
    apply('less', apply('abs', x), 0.5),
    series(x, x, [2, 3, 4, 5, 6, 7, 8]),
    sub(factor, 1),
  )
  const cos = load(div(mul(growth, 2), add(mul(growth, growth), 1)))
  const [before, after] = [load(growth), named('growth', mul(load(growth), factor))]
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

function stepAround(surface: string, base: Expr, offset: Expr, radius: Expr, load: Load): Expr {
  const [[u, v], [du, dv]] = [base, offset].map(componentsOf)
  const [[cos, dCos], [sin, dSin]] = turned(u, du, load)
  if (surface === 'cylinder') return construct(mul(dCos, radius), dv, mul(dSin, radius))
  const [[across, dAcross], up] =
    surface === 'sphere' ? turned(v, dv, load) : stretched(v, dv, load)
  const now = named('across', add(across, dAcross))
  const along = (value: Expr, change: Expr): Expr => add(mul(now, change), mul(dAcross, value))
  return mul(construct(along(cos, dCos), Array.isArray(up) ? up[1] : up, along(sin, dSin)), radius)
}

function stepOnFace(face: Face, base: Expr, offset: Expr, radius: Expr, load: Load): Expr {
  const [[u, v], [du, dv]] = [base, offset].map(componentsOf)
  const far = onFace(face, u, v, 1)
  const [step, length] = [named('step', onFace(face, du, dv, 0)), apply('length', far)]
  const direction = named('direction', add(load(far), step))
  const now = named('reach', apply('length', direction))
  const longer = div(apply('dot', add(direction, load(far)), step), add(now, load(length)))
  return mul(sub(step, mul(load(div(far, length)), longer)), div(radius, now))
}

/** The rule for `fn`, which takes a point of the map and a radius. A radius that is a field has none. */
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

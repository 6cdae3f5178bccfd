/**
 * A unit sphere's samples at zoom 17 differ by less than a kernel's own rounding. So near the anchor,
 * a smooth noise is its float64 value there plus a step along its tangent plane, which rounds far less.
 */
import { apply, call, literal, named, resize, sub, swizzle } from '../../../compiler/build.ts'
import type { Expr, Fn, Kernel, Split } from '../../../compiler/program.ts'
import { derivativesOf } from '../../shared/float64/derivatives.ts'

/**
 * Within this many cells of the anchor, a noise departs from its tangent plane by about float32's
 * rounding error.
 */
const NEAR = 2 ** -13
/** The step of the central differences, in cells. */
const STEP = 2 ** -14

const tangentFunctions = new WeakMap<Fn, Fn>()

/** Returns a CPU-only function that computes a noise's three slopes, followed by its value. */
function tangentOf(noise: Fn): Fn {
  const { settings, reference: value } = noise.kernel as Kernel
  const twin = value as (...args: number[]) => number
  function reference(...args: number[]): number[] {
    const valueAt = (axis: number, distance: number): number =>
      twin(...args.with(axis, args[axis] + distance), ...settings)
    return [
      ...[0, 1, 2].map((axis) => (valueAt(axis, STEP) - valueAt(axis, -STEP)) / (2 * STEP)),
      valueAt(0, 0),
    ]
  }
  const fn = tangentFunctions.get(noise) ?? {
    name: 'tangent',
    params: noise.params,
    result: literal([0, 0, 0, 0]),
    isOpaque: true,
    kernel: { reference, settings: [], ranges: [] },
  }
  tangentFunctions.set(noise, fn)
  return fn
}

/**
 * Splits a call of a smooth 3D noise at the anchor, or returns undefined for other calls. `usual`
 * builds the call as it would be without this rule.
 */
export function splitByTangent(
  noise: Fn,
  [{ base, offset }, ...others]: readonly Split[],
  load: (base: Expr) => Expr,
  usual: () => Expr,
): Split | undefined {
  const isSmooth = noise.kernel && noise.result.type === 'float' && derivativesOf(noise)
  if (!isSmooth || base?.type !== 'vec3' || !offset || others.some((arg) => arg.offset))
    return undefined
  const tangent = named(
    'tangent',
    call(tangentOf(noise), base, ...others.map((arg) => arg.base as Expr)),
  )
  const isNear = apply('less', apply('dot', offset, offset), NEAR ** 2)
  const along = apply('dot', resize(load(tangent), 3), offset)
  return {
    base: swizzle(tangent, [3]),
    offset: apply('select', isNear, along, sub(usual(), swizzle(load(tangent), [3]))),
  }
}

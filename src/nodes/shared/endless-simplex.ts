/** Simplex noise on its usual lattice, which never repeats. */
import code2 from '../../../shaders/simplex/2d.glsl'
import code3 from '../../../shaders/simplex/3d.glsl'
import code4 from '../../../shaders/simplex/4d.glsl'
import { call, mul } from '../../compiler/build.ts'
import { setFourAxes } from '../../compiler/extras.ts'
import { type Expr, sizeOf } from '../../compiler/program.ts'
import type { Context, Scalar, Wrap } from '../../graph/field.ts'
import { kernel } from './kernel.ts'

/** What `animate`, `tileable` and a 4D point hand down: simplex has other kernels for them, which a page without those need not carry. */
export interface SimplexWrap extends Wrap {
  simplex(frequency: Scalar, seed: Expr, context: Context): Expr
}

/** In 2D or 3D. Its float64 twin is left to `twinOf`, so that a page that only draws does without. */
export function spatialSimplex(point: Expr, seed: Expr): Expr {
  const variant = sizeOf(point.type) - 2
  return call(
    kernel([code2, code3][variant], undefined, { slope: variant ? 12.7 : 7 }),
    point,
    seed,
  )
}

export const endlessSimplex = (point: Expr, seed: Expr): Expr =>
  point.type === 'vec4'
    ? call(kernel(code4, undefined, { slope: 12.7 }), point, seed)
    : spatialSimplex(point, seed)

const IN_FOUR_AXES: SimplexWrap = {
  key: '4D',
  simplex: (frequency, seed, { point, read }) => endlessSimplex(mul(point, read(frequency)), seed),
}

/** Whatever makes a 4D point calls this first. */
export function allowFourAxes(): Wrap {
  setFourAxes(IN_FOUR_AXES)
  return IN_FOUR_AXES
}

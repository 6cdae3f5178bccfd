/** Simplex noise on its usual lattice, which never repeats. */
import code2 from '../../../shaders/simplex/2d.glsl'
import code3 from '../../../shaders/simplex/3d.glsl'
import code4 from '../../../shaders/simplex/4d.glsl'
import { call } from '../../compiler/build.ts'
import { type Expr, sizeOf } from '../../compiler/program.ts'
import type { Context, Scalar, Wrap } from '../../graph/field.ts'
import { kernel } from './kernel.ts'

/** What `animate` and `tileable` hand down: simplex has other kernels for them, which a page without those need not carry. */
export interface SimplexWrap extends Wrap {
  simplex(frequency: Scalar, seed: Expr, context: Context): Expr
}

/** Its float64 twin is left to `twinOf`, so that a page that only draws does without. */
export function endlessSimplex(point: Expr, seed: Expr): Expr {
  const variant = sizeOf(point.type) - 2
  return call(
    kernel([code2, code3, code4][variant], undefined, { slope: variant ? 12.7 : 7 }),
    point,
    seed,
  )
}

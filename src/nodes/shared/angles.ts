/** Trigonometry for nodes, built on the sine and angle kernels. */
import angleCode from '../../../shaders/angle.glsl'
import sineCode from '../../../shaders/sine.glsl'
import { add, call, div, named } from '../../compiler/build.ts'
import type { Expr } from '../../compiler/program.ts'
import { sineOfTurns } from './float64/sine.ts'
import { kernel } from './kernel.ts'

/** Returns the sine of an angle in turns. */
export const sine = (turns: Expr): Expr =>
  call(kernel(sineCode, sineOfTurns, { slope: 2 * Math.PI, isApproximate: true }), turns)

/** The angle kernel's twin. Adding 0 turns −0 into 0, whose sign atan2 would heed. */
const angleReference = (x: number, y: number): number => (Math.atan2(y + 0, x + 0) * 180) / Math.PI

/** Returns a 2D vector's direction in degrees, from -180 to 180. */
export const angleOf = (vector: Expr): Expr =>
  call(kernel(angleCode, angleReference, { ranges: [[-180, 180]], isApproximate: true }), vector)

export function cosineAndSine(degrees: Expr): [Expr, Expr] {
  const turns = div(degrees, 360)
  return [named('cosine', sine(add(turns, 0.25))), named('sine', sine(turns))]
}

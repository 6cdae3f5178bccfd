/** Random numbers at lattice points, for the nodes that are composed from small kernels. */
import easeCode from '../../../shaders/lib/ease.glsl'
import lineCode from '../../../shaders/lib/line.glsl'
import { componentsOf, convert, literal, mul, named, type Operand } from '../../compiler/build.ts'
import type { Expr } from '../../compiler/program.ts'
import { callKernel } from '../../compiler/specialise.ts'
import { EASES } from './float64/cells.ts'
import { lineWord, STRIDES } from './float64/lattice.ts'
import { kernel } from './kernel.ts'
import { QUALITY } from './lattice.ts'

/** Odd multipliers whose multiples spread evenly together, so that one hash gives four numbers. */
const LANES = [1, 741103597, 887987685, 1597334677]

const lineReference = (
  cell: number,
  ahead: number,
  stride: number,
  seed: number,
  period: number,
): number => lineWord(STRIDES.indexOf(stride), cell + ahead, seed, period)

/**
 * Returns the hash word of the lattice line `ahead` cells past `cell` on one axis. A point's hash
 * is the product of its lines' words.
 */
export function wordOf(cell: Expr, period: Expr, seed: Expr, axis: number, ahead: Operand): Expr {
  const fn = kernel(lineCode, lineReference, { ranges: [[-(2 ** 31), 2 ** 31]], slope: 0 })
  const step = typeof ahead === 'number' ? literal(ahead) : ahead
  const args = [componentsOf(cell)[axis], step, literal(STRIDES[axis], 'uint'), seed]
  return named(`${'xyzw'[axis]} word`, callKernel(fn, args, [componentsOf(period)[axis]]))
}

/**
 * Returns a number that is uniform in [-1, 1]. Each `lane`, from 0 to 3, draws a different one from
 * the hash.
 */
export const randomOf = (hash: Expr, lane = 0): Expr =>
  mul(convert('float', mul(hash, LANES[lane])), 2 ** -31)

/** Applies the easing curve of a quality to `t`, which is in [0, 1]. */
export function eased(t: Expr, quality: (typeof QUALITY.choices)[number]): Expr {
  const fn = kernel(easeCode, (x, curveIndex) => EASES[curveIndex](x), {
    ranges: [[0, 1]],
    slope: 1.875,
  })
  return named('weight', callKernel(fn, [t], [literal(QUALITY.choices.indexOf(quality))]))
}

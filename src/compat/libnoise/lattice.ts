/**
 * libnoise's lattice hash, and the gradients and values derived from it, as expressions of a
 * program.
 */
import {
  add,
  apply,
  call,
  componentsOf,
  construct,
  convert,
  literal,
  mul,
  named,
  sub,
} from '../../compiler/build.ts'
import type { Expr } from '../../compiler/program.ts'
import { lazily, listReader } from '../../nodes/shared/readers.ts'
import { bitFunction, exclusiveOr } from '../bit-functions.ts'
import { GRADIENTS } from './gradients.ts'
import { gradientIndex, HASH_STEPS, SEED_STEP, stirred } from './reference.ts'

const indexOf = lazily(() =>
  bitFunction(
    'gradientIndex',
    ['uint'],
    (hash) => convert('float', apply('and', apply('xor', hash, apply('shiftRight', hash, 8)), 255)),
    { reference: gradientIndex, ranges: [[0, 255]] },
    (name) => `float ${name}(vec4 hash) {${exclusiveOr('float', 'hash.x', 'hash.y')}}`,
  ),
)

const stir = lazily(() =>
  bitFunction(
    'stir',
    ['uint'],
    (hash) => apply('xor', hash, apply('shiftRight', apply('and', hash, 2 ** 31 - 1), 13)),
    { reference: stirred, ranges: [[-(2 ** 31), 2 ** 31]] },
    (name) => {
      const shifted = 'floor(vec4(low.yzw, 0.0) / 32.0) + mod(vec4(low.zw, 0.0, 0.0), 32.0) * 8.0'
      return `vec4 ${name}(vec4 hash) {\n  vec4 low = vec4(hash.xyz, mod(hash.w, 128.0));${exclusiveOr('vec4', 'hash', shifted)}}`
    },
  ),
)

const gradients = lazily(() => listReader('gradients', GRADIENTS, 256, 3))

export const hashOfCell = (cell: Expr, seed: Expr): Expr =>
  named(
    'hash',
    componentsOf(cell).reduce(
      (sum, x, axis) => add(sum, mul(convert('uint', x), HASH_STEPS[axis])),
      mul(seed, SEED_STEP),
    ),
  )

/**
 * Returns the hash of the cell that lies `ahead` steps away. The hash is linear in the coordinates,
 * so a neighbour's follows from the cell's.
 */
export const hashAhead = (hash: Expr, ahead: readonly (Expr | number)[]): Expr =>
  add(hash, convert('uint', apply('dot', construct(...ahead), literal(HASH_STEPS))))

export const gradientAt = (hash: Expr): Expr =>
  call(gradients(), construct(call(indexOf(), hash), 0))

/** Returns libnoise's random value for a hash, in (-1, 1]. */
export function valueAt(hash: Expr): Expr {
  const n = named('n', call(stir(), hash))
  const word = add(mul(n, add(mul(mul(n, n), 60493), 19990303)), 1376312589)
  // Doubling drops the top bit, and leaves the next as the sign.
  const signed = named('signed', mul(convert('float', mul(word, 2)), 2 ** -31))
  return apply('clamp', sub(apply('select', apply('less', signed, 0), -1, 1), signed), -1, 1)
}

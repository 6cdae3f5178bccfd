/** What the noise sources share. */
import { add, apply, construct, convert, mul } from '../compiler/build.ts'
import { InputError } from '../compiler/errors.ts'
import { type PackedModule, unpack } from '../compiler/packed.ts'
import { type Expr, type Fn, type Kernel, sizeOf } from '../compiler/program.ts'
import type { Context, Scalar } from '../graph/field.ts'

const kernels = new WeakMap<PackedModule, Fn>()

/** Joins a GLSL kernel to its float64 twin. */
export function kernel(code: PackedModule, reference: Kernel['reference'], limit = 1): Fn {
  const fn = kernels.get(code) ?? { ...unpack(code), kernel: { reference, range: [-limit, limit] } }
  kernels.set(code, fn)
  return fn
}

export const SEED = {
  default: 0,
  min: -2147483648,
  max: 4294967295,
  whole: true,
  description: 'Each seed gives another, unrelated world.',
} as const

export const FREQUENCY = {
  default: 1,
  description: 'Cells per unit of length. Higher makes smaller features.',
} as const

export function seedOf(seed: Scalar, context: Context): Expr {
  return add(convert('uint', apply('floor', context.read(seed))), context.seed)
}

/** The point in cells, with the axis of `animate` last if there is one. */
export function latticePoint(frequency: Scalar, context: Context): Expr {
  const { point, phase, label } = context
  const inSpace = mul(point, context.read(frequency))
  if (!phase) return inSpace
  if (sizeOf(point.type) < 4) return construct(inSpace, phase)
  throw new InputError(
    `${label} is animated and read at a 4D point, which makes five axes. Drop one.`,
  )
}

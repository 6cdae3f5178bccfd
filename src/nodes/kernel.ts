import { type PackedModule, unpack } from '../compiler/packed.ts'
import type { Fn, Kernel } from '../compiler/program.ts'

const kernels = new WeakMap<PackedModule, Fn>()

/** Joins a GLSL kernel to its float64 twin. */
export function kernel(
  code: PackedModule,
  reference: Kernel['reference'],
  range: Kernel['range'] = [-1, 1],
): Fn {
  const fn = kernels.get(code) ?? { ...unpack(code), kernel: { reference, range, settings: [] } }
  kernels.set(code, fn)
  return fn
}

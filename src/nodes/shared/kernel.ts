import { type PackedModule, unpack } from '../../compiler/packed.ts'
import type { Fn, Kernel } from '../../compiler/program.ts'

const kernels = new WeakMap<PackedModule, Fn>()

/**
 * Joins a GLSL kernel to its float64 twin. Its range and its slope are the values that it would
 * reach if every corner had its most favourable gradient.
 */
export function kernel(
  code: PackedModule,
  reference: Kernel['reference'],
  facts: Partial<Kernel> = {},
): Fn {
  const fn = kernels.get(code) ?? {
    ...unpack(code),
    kernel: { reference, ranges: [[-1, 1]], settings: [], ...facts },
  }
  kernels.set(code, fn)
  return fn
}

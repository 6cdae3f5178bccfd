import type { Fn, Kernel } from '../../compiler/program.ts'

/** What importing a `.glsl` file gives: a function that builds its code. */
type KernelCode = () => Fn

const kernels = new WeakMap<KernelCode, Fn>()

/**
 * Joins a GLSL kernel to its float64 twin. Its range and its slope are the values that it would
 * reach if every corner had its most favourable gradient.
 */
export function kernel(
  code: KernelCode,
  reference: Kernel['reference'],
  facts: Partial<Kernel> = {},
): Fn {
  const fn = kernels.get(code) ?? {
    ...code(),
    kernel: { reference, ranges: [[-1, 1]], settings: [], ...facts },
  }
  kernels.set(code, fn)
  return fn
}

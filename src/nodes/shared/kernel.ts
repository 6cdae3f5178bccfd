/** Pairs a GLSL kernel with its float64 twin, as one function of the program. */
import type { Fn, Kernel } from '../../compiler/program.ts'

/** The default export of a `.glsl` file: a function that builds its code. */
type KernelCode = () => Fn

const kernels = new WeakMap<KernelCode, Fn>()

/**
 * Returns the kernel's function, cached by its code. The range and the slope in `facts` are the
 * values that it would reach if every corner had its most favourable gradient.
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

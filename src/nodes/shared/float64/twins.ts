import type { Evaluate } from '../../../compiler/interpret.ts'
import type { Fn, Kernel } from '../../../compiler/program.ts'
import { referenceOf } from '../../../compiler/reference.ts'
import { simplex3, simplex4 } from './simplex.ts'
import { simplex2 } from './simplex2.ts'

/** By the kernel's name. These kernels do not bring their own. */
const TWINS = new Map<string, Kernel['reference']>(Object.entries({ simplex2, simplex3, simplex4 }))

export const twinOf = ({ name, kernel }: Fn): Kernel['reference'] =>
  kernel && (kernel.reference ?? TWINS.get(name))

/** As `evaluate`, but through generated code and every twin, so many times as fast. */
export const evaluateFast: Evaluate = (main, point, inputs) => {
  const value = referenceOf(main, twinOf)(inputs, ...point)
  return typeof value === 'number' ? [value] : value
}

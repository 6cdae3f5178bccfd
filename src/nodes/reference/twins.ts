import type { Kernel } from '../../compiler/program.ts'
import { simplex3, simplex4 } from './simplex.ts'
import { simplex2 } from './simplex2.ts'

const TWINS = [simplex2, simplex3, simplex4]

export const twinOf = (kernel: Kernel | undefined): Kernel['reference'] =>
  kernel?.twin === undefined ? kernel?.reference : TWINS[kernel.twin]

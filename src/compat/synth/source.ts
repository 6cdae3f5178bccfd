// The source node that reproduces vu/synth's simplex noise.

import { defineBuiltIn } from '../../graph/define.ts'
import { ownCells } from '../../nodes/shared/fade.ts'
import { FREQUENCY } from '../../nodes/shared/lattice.ts'
import { simplexKernel } from '../classic/kernels.ts'
import { edgeGradient, PERLIN_TABLE } from '../classic/reference.ts'
import { goRandom, SEED_64, type Seed64 } from '../go-random.ts'
import { DIMENSIONS, tableSource } from '../table-lattice.ts'

/** Shuffles Perlin's table as vu/synth does, by drawing without replacement. */
function tableFor(seed: Seed64): number[] {
  const random = goRandom(seed)
  const remaining = [...PERLIN_TABLE]
  return PERLIN_TABLE.map(() => remaining.splice(random.intn(remaining.length), 1)[0])
}

/** vu/synth's gradients: each of the twelve is 1.02 times shorter than the one before. */
const shortened = (byte: number): number[] =>
  edgeGradient(byte).map((x) => x * 1.02 ** -(byte % 12))

export const synthSimplex = defineBuiltIn({
  name: 'synthSimplex',
  description: "vu/synth's simplex. In 3D it spans only ±0.42.",
  inputs: [],
  options: {
    seed: {
      default: 0 as Seed64,
      data: SEED_64,
      description: "Go's seed. 0 is an ordinary one here.",
    },
    frequency: FREQUENCY,
    dimensions: DIMENSIONS,
  },
  examples: [{ seed: 123 }],
  cells: ownCells,
  lower: (args, context) =>
    tableSource(args, context, 3, (dimensions) =>
      simplexKernel(tableFor(args.seed), dimensions, { reach: 0.5, gradientOf: shortened }),
    ),
})

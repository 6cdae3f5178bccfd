/** The `simplex` node. Its kernel is chosen in `shared/simplex.ts`. */
import { named } from '../../compiler/build.ts'
import { defineBuiltIn } from '../../graph/define.ts'
import { ownCells } from '../shared/fade.ts'
import { FREQUENCY, SEED, seedOf } from '../shared/lattice.ts'
import { simplexNoise } from '../shared/simplex.ts'

export const simplex = defineBuiltIn({
  name: 'simplex',
  description: 'Simplex gradient noise, in [-1, 1].',
  hints: { words: 'noise' },
  inputs: [],
  options: { seed: SEED, frequency: FREQUENCY },
  examples: [{}],
  cells: ownCells,
  lower: ({ seed, frequency }, context) =>
    named('noise', simplexNoise(frequency, seedOf(seed, context), context)),
})

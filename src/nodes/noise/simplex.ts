import { mul, named } from '../../compiler/build.ts'
import { defineBasic } from '../../graph/define.ts'
import { type SimplexWrap, spatialSimplex } from '../shared/endless-simplex.ts'
import { ownCells } from '../shared/fade.ts'
import { FREQUENCY, SEED, seedOf } from '../shared/lattice.ts'

export const simplex = defineBasic({
  name: 'simplex',
  description: 'Simplex gradient noise, in [-1, 1].',
  hints: { words: 'noise' },
  inputs: [],
  options: { seed: SEED, frequency: FREQUENCY },
  examples: [{}],
  cells: ownCells,
  lower({ seed, frequency }, context) {
    const word = seedOf(seed, context)
    const { point, wrap, read } = context
    // Time and a fourth axis of space each bring a wrap.
    return named(
      'noise',
      (wrap as SimplexWrap | undefined)?.simplex(frequency, word, context) ??
        spatialSimplex(mul(point, read(frequency)), word),
    )
  },
})

/** The `value` and `white` nodes: a random number at each lattice point, interpolated or not. */
import { apply, componentsOf, literal, mul, named } from '../../compiler/build.ts'
import type { Expr } from '../../compiler/program.ts'
import { defineBuiltIn } from '../../graph/define.ts'
import { ownCells } from '../shared/fade.ts'
import { eased, randomOf, wordOf } from '../shared/hashing.ts'
import { allAxes, FREQUENCY, QUALITY, SEED, seedOf } from '../shared/lattice.ts'

export const value = defineBuiltIn({
  name: 'value',
  description: 'Value noise: a smooth blend of random heights on a square lattice, in [-1, 1].',
  inputs: [],
  options: { seed: SEED, frequency: FREQUENCY, quality: QUALITY },
  examples: [{ frequency: 2 }],
  cells: ownCells,
  lower({ seed, frequency, quality }, context) {
    const { point, period } = allAxes(frequency, context)
    const cell = named('cell', apply('floor', point))
    const weights = componentsOf(named('f', apply('fract', point))).map((t) => eased(t, quality))
    /**
     * Interpolates along `axis` and all lower axes. `hash` is the product of the higher axes'
     * words.
     */
    function blend(axis: number, hash: Expr): Expr {
      if (axis < 0) return randomOf(hash)
      const sides = [0, 1].map((ahead) =>
        blend(axis - 1, mul(hash, wordOf(cell, period, seedOf(seed, context), axis, ahead))),
      )
      return named('side', apply('mix', ...sides, weights[axis]))
    }
    return blend(weights.length - 1, literal(1, 'uint'))
  },
})

export const white = defineBuiltIn({
  name: 'white',
  description: 'White noise: an unrelated value in each cell, uniform in [-1, 1].',
  hints: { words: 'random static' },
  inputs: [],
  options: { seed: SEED, frequency: { ...FREQUENCY, default: 256 } },
  examples: [{ frequency: 6 }],
  jumps: 'Each cell is unrelated to the next.',
  cells: ownCells,
  lower({ seed, frequency }, context) {
    const { point, period } = allAxes(frequency, context)
    const cell = named('cell', apply('floor', point))
    const words = componentsOf(cell).map((_, axis) =>
      wordOf(cell, period, seedOf(seed, context), axis, 0),
    )
    return randomOf(words.reduce(mul))
  },
})

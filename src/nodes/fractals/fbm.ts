/** The `fbm` node: a plain sum of octaves. */
import { defineBuiltIn } from '../../graph/define.ts'
import { firstOctaveCells, OCTAVE_OPTIONS, STEP, sumOctaves } from '../shared/octaves.ts'

export const fbm = defineBuiltIn({
  name: 'fbm',
  description: 'Fractal Brownian motion: sums ever finer and fainter copies of a field.',
  hints: { words: 'fractal noise hill cloud octave' },
  inputs: [{ name: 'source', kind: 'any', description: 'The field to layer.' }, STEP],
  options: OCTAVE_OPTIONS,
  examples: [{ source: { type: 'simplex' }, octaves: 8 }],
  cells: firstOctaveCells,
  moves: 'far',
  lower: (args, context) => sumOctaves(args, context),
})

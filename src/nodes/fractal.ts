import { defineNode } from '../graph/define.ts'
import { OCTAVE_OPTIONS, sumOctaves } from './octaves.ts'

export const fbm = defineNode({
  name: 'fbm',
  description: 'Fractal Brownian motion: sums ever finer and fainter copies of a field.',
  inputs: [{ name: 'source', kind: 'any', description: 'The field to layer.' }],
  options: OCTAVE_OPTIONS,
  examples: [
    { source: { type: 'simplex' }, octaves: 8 },
    {
      source: { type: 'perlin' },
      octaves: 3.5,
      lacunarity: 2.17,
      persistence: 0.6,
      frequency: 0.8,
    },
    { source: { type: 'perlin' }, octaves: 3, normalize: false, reseed: false, shift: false },
    { source: { type: 'fbm', source: { type: 'simplex' }, octaves: 2 }, octaves: 3 },
    {
      source: { type: 'perlin' },
      octaves: { type: 'scaleBias', source: { type: 'simplex' }, scale: 2, bias: 3 },
    },
  ],
  lower: (args, context) => sumOctaves(args, context),
})

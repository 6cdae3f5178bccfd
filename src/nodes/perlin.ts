import code2 from '../../shaders/perlin/2d.glsl'
import code3 from '../../shaders/perlin/3d.glsl'
import code4 from '../../shaders/perlin/4d.glsl'
import { call, named } from '../compiler/build.ts'
import { sizeOf } from '../compiler/program.ts'
import { defineNode } from '../graph/define.ts'
import { FREQUENCY, kernel, latticePoint, SEED, seedOf } from './kernel.ts'
import { perlin2, perlin3, perlin4 } from './reference/perlin.ts'

export const perlin = defineNode({
  name: 'perlin',
  description: 'Perlin gradient noise on a square lattice, in [-1, 1].',
  inputs: [],
  options: { seed: SEED, frequency: FREQUENCY },
  examples: [{}, { seed: -7, frequency: 2.7 }],
  lower({ seed, frequency }, context) {
    const point = latticePoint(frequency, context)
    const variant = sizeOf(point.type) - 2
    const fn = kernel([code2, code3, code4][variant], [perlin2, perlin3, perlin4][variant])
    return named('noise', call(fn, point, seedOf(seed, context)))
  },
})

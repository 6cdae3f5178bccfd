import code2 from '../../shaders/simplex/2d.glsl'
import code3 from '../../shaders/simplex/3d.glsl'
import code4 from '../../shaders/simplex/4d.glsl'
import { call, named } from '../compiler/build.ts'
import { sizeOf } from '../compiler/program.ts'
import { defineNode } from '../graph/define.ts'
import { FREQUENCY, kernel, latticePoint, SEED, seedOf } from './kernel.ts'
import { simplex3, simplex4 } from './reference/simplex.ts'
import { simplex2 } from './reference/simplex2.ts'

export const simplex = defineNode({
  name: 'simplex',
  description: 'Simplex gradient noise, in [-1, 1]. It shows its lattice less than Perlin does.',
  inputs: [],
  options: { seed: SEED, frequency: FREQUENCY },
  examples: [{}, { seed: -7, frequency: 2.7 }],
  lower({ seed, frequency }, context) {
    const point = latticePoint(frequency, context)
    const variant = sizeOf(point.type) - 2
    const fn = kernel([code2, code3, code4][variant], [simplex2, simplex3, simplex4][variant])
    return named('noise', call(fn, point, seedOf(seed, context)))
  },
})

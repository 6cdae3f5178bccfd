/** The `perlin` node, which picks the 2D, 3D or 4D kernel. */
import code2 from '../../../shaders/perlin/2d.glsl'
import code3 from '../../../shaders/perlin/3d.glsl'
import code4 from '../../../shaders/perlin/4d.glsl'
import { literal, named } from '../../compiler/build.ts'
import { sizeOf } from '../../compiler/program.ts'
import { callKernel } from '../../compiler/specialise.ts'
import { defineBuiltIn } from '../../graph/define.ts'
import { ownCells } from '../shared/fade.ts'
import { perlin2, perlin3, perlin4 } from '../shared/float64/perlin.ts'
import { kernel } from '../shared/kernel.ts'
import { allAxes, FREQUENCY, QUALITY, SEED, seedOf } from '../shared/lattice.ts'

export const perlin = defineBuiltIn({
  name: 'perlin',
  description: 'Perlin gradient noise on a square lattice, in [-1, 1].',
  hints: { words: 'noise gradient' },
  inputs: [],
  options: { seed: SEED, frequency: FREQUENCY, quality: QUALITY },
  examples: [{}, { seed: -7, frequency: 2.7, quality: 'cubic' }, { quality: 'linear' }],
  cells: ownCells,
  lower({ seed, frequency, quality }, context) {
    const { point, period } = allAxes(frequency, context)
    const variant = sizeOf(point.type) - 2
    const fn = kernel([code2, code3, code4][variant], [perlin2, perlin3, perlin4][variant], {
      slope: variant ? 6.8 : 3.6,
      hasLatticeRows: true,
    })
    const settings = [period, literal(QUALITY.choices.indexOf(quality))]
    return named('noise', callKernel(fn, [point, seedOf(seed, context)], settings))
  },
})

/** The `openSimplex` node, which picks the 2D or 3D kernel. */
import code2 from '../../../shaders/open-simplex/2d.glsl'
import code3 from '../../../shaders/open-simplex/3d.glsl'
import { apply, literal, named, sub } from '../../compiler/build.ts'
import type { Expr } from '../../compiler/program.ts'
import { callKernel } from '../../compiler/specialise.ts'
import { defineBuiltIn } from '../../graph/define.ts'
import { ownCells } from '../shared/fade.ts'
import { openSimplex2, openSimplex3 } from '../shared/float64/open-simplex.ts'
import { kernel } from '../shared/kernel.ts'
import { type Axes, FREQUENCY, inThreeAxes, SEED, wraps } from '../shared/lattice.ts'
import { onTriangles } from '../shared/simplex.ts'

function noise(axes: Axes, seed: Expr): Expr {
  if (axes.point.type === 'vec2') {
    const { point, period } = onTriangles(axes)
    return callKernel(kernel(code2, openSimplex2, { slope: 6.9 }), [point, seed], [period])
  }
  // Rotate by 180° about the diagonal, so that axis-aligned slices do not show the cubic lattice.
  const { point, period } = axes
  const turned = wraps(axes)
    ? point
    : sub(apply('dot', point, literal([2 / 3, 2 / 3, 2 / 3])), point)
  return callKernel(kernel(code3, openSimplex3, { slope: 4.8 }), [turned, seed], [period])
}

export const openSimplex = defineBuiltIn({
  name: 'openSimplex',
  description: 'OpenSimplex noise, in [-1, 1]: smoother than simplex, and about twice the work.',
  inputs: [],
  options: { seed: SEED, frequency: FREQUENCY },
  examples: [{ frequency: 1.5 }],
  cells: ownCells,
  lower: ({ seed, frequency }, context) =>
    named('noise', inThreeAxes(frequency, seed, context, noise)),
})

// The nodes that reproduce noisey's two sources and its select.

import { add, apply, div, named, sub } from '../../compiler/build.ts'
import type { Expr } from '../../compiler/program.ts'
import { defineBuiltIn } from '../../graph/define.ts'
import { ownCells } from '../../nodes/shared/fade.ts'
import { FREQUENCY } from '../../nodes/shared/lattice.ts'
import { goRandom, SEED_64, type Seed64 } from '../go-random.ts'
import { byteTable, DIMENSIONS, tableSource } from '../table-lattice.ts'
import { openSimplexKernel, perlinKernel } from './kernels.ts'

const OPTIONS = {
  seed: {
    default: 0 as Seed64,
    data: SEED_64,
    description: "Seeds Go's generator, which draws the table.",
  },
  permutation: {
    default: null as ArrayLike<number> | null,
    data: /* @__PURE__ */ byteTable(),
    description: "Your own generator's Perm(256), in place of the seed.",
  },
  frequency: FREQUENCY,
  dimensions: DIMENSIONS,
} as const

const tableFor = ({
  seed,
  permutation,
}: {
  seed: Seed64
  permutation: ArrayLike<number> | null
}): ArrayLike<number> => permutation ?? goRandom(seed).perm(256)

export const noiseyPerlin = defineBuiltIn({
  name: 'noiseyPerlin',
  description: "noisey's Perlin source, which sums round bumps and may pass 1.",
  inputs: [],
  options: OPTIONS,
  examples: [{ seed: 1 }],
  cells: ownCells,
  lower: (args, context) =>
    tableSource(args, context, 3, (dimensions) => perlinKernel(tableFor(args), dimensions)),
})

export const noiseyOpenSimplex = defineBuiltIn({
  name: 'noiseyOpenSimplex',
  description: "noisey's OpenSimplex source: Kurt Spencer's algorithm of 2014.",
  inputs: [],
  options: OPTIONS,
  examples: [{ seed: '9007199254740993', frequency: 2 }],
  jumps: 'In 3D it has steps of about 0.0001.',
  cells: ownCells,
  lower: (args, context) =>
    tableSource(args, context, 3, (dimensions) => openSimplexKernel(tableFor(args), dimensions)),
})

export const noiseySelect = defineBuiltIn({
  name: 'noiseySelect',
  description:
    "noisey's select. Unlike ours, its limits are strict, and its falloff is not capped.",
  inputs: [
    { name: 'a', kind: 'scalar', description: 'The value outside the limits.' },
    { name: 'b', kind: 'scalar', description: 'The value between them.' },
    { name: 'control', kind: 'scalar', description: 'The field that chooses.' },
  ],
  options: {
    lower: { default: 0, fixed: true, description: 'LowerBound.' },
    upper: { default: 0, fixed: true, description: 'UpperBound.' },
    falloff: { default: 0, fixed: true, description: 'EdgeFalloff.' },
  },
  examples: [
    { a: { type: 'perlin' }, b: 0.8, control: { type: 'simplex' }, upper: 0.3, falloff: 0.25 },
  ],
  jumps: 'It jumps with no falloff, and where the two falloffs overlap.',
  lower({ lower, upper, falloff, ...inputs }, { read }) {
    const [a, b, control] = [inputs.a, inputs.b, inputs.control].map((input) => read(input))
    const below = (edge: number, yes: Expr, no: Expr): Expr =>
      apply('select', apply('less', control, edge), yes, no)
    if (falloff <= 0) return apply('select', apply('less', lower, control), below(upper, b, a), a)
    const past = (edge: number): Expr =>
      apply('smoothstep', 0, 1, div(add(sub(control, edge), falloff), 2 * falloff))
    return apply(
      'mix',
      a,
      b,
      named('share', below(lower + falloff, past(lower), sub(1, past(upper)))),
    )
  },
})

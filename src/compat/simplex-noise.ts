/** Reproduces the npm package simplex-noise. */

import { InputError, show } from '../base/errors.ts'
import { defineBuiltIn } from '../graph/define.ts'
import type { Field, Scalar } from '../graph/field.ts'
import { ownCells } from '../nodes/shared/fade.ts'
import { FREQUENCY } from '../nodes/shared/lattice.ts'
import { simplexKernel } from './classic/kernels.ts'
import { PERLIN_TABLE } from './classic/reference.ts'
import { byteTable, DIMENSIONS, tableSource } from './table-lattice.ts'

/** Maps a byte to one of 32 gradients: the midpoints of a tesseract's edges. */
const gradient4 = (byte: number): number[] =>
  [4, 2, 1].map((bit): number => (byte & bit ? -1 : 1)).toSpliced((byte >> 3) & 3, 0, 0)

export const simplexNoise = defineBuiltIn({
  name: 'simplexNoise',
  description:
    'The npm package simplex-noise, over a given table. fromSimplexNoise draws the table as it does.',
  inputs: [],
  options: {
    permutation: {
      default: null as ArrayLike<number> | null,
      data: /* @__PURE__ */ byteTable(),
      description: "The table. By default, Ken Perlin's.",
    },
    frequency: FREQUENCY,
    dimensions: { ...DIMENSIONS, max: 4 },
  },
  examples: [{}],
  jumps: 'In 3D and 4D it has small steps between cells.',
  cells: ownCells,
  lower: (args, context) =>
    tableSource(args, context, 4, (dimensions) =>
      simplexKernel(args.permutation ?? PERLIN_TABLE, dimensions, {
        reach: 0.6,
        regroups: true,
        gradientOf: dimensions === 4 ? gradient4 : undefined,
      }),
    ),
})

/**
 * Returns a field with the values of simplex-noise's `createNoise2D(random)`, `createNoise3D` or
 * `createNoise4D`. Like them, it calls `random` 255 times.
 */
export function fromSimplexNoise(
  random: () => number = Math.random,
  options: { frequency?: Scalar; dimensions?: 2 | 3 | 4; name?: string } = {},
): Field {
  if (typeof random !== 'function')
    throw new InputError(
      `fromSimplexNoise needs a function such as Math.random, not ${show(random)}.`,
    )
  const permutation = [...Array(256).keys()]
  for (let i = 0; i < 255; i++) {
    const j = i + Math.floor(random() * (256 - i))
    ;[permutation[i], permutation[j]] = [permutation[j], permutation[i]]
  }
  return simplexNoise({ ...options, permutation })
}

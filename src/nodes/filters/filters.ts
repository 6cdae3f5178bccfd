/** Nodes that read their source at many neighbouring points. */

import { add, apply, literal, mul, named, resize, swizzle } from '../../compiler/build.ts'
import { type Expr, sizeOf } from '../../compiler/program.ts'
import { FAR } from '../../compiler/sentinels.ts'
import { defineBuiltIn } from '../../graph/define.ts'
import type { Context, Value } from '../../graph/field.ts'
import { rowsOf } from '../../graph/lists.ts'
import { shiftedTo } from '../shared/moves.ts'
import { overRows } from '../shared/rows.ts'
import { READ } from '../transforms/coordinates.ts'

type Offsets = readonly (readonly [x: number, y: number])[]
type Weights = readonly (readonly [x: number, y: number, weight: number])[]

const SPACING = { default: 1, description: 'Multiplies the offsets.' } as const

/**
 * Folds `combine` over the source's values at each offset, starting from `initial` in every
 * component.
 */
function gather(
  source: Value,
  rows: Offsets | Weights,
  spacing: Expr,
  context: Context,
  initial: number,
  combine: (accumulated: Expr, value: Expr, row: Expr) => Expr,
): Expr {
  const { point, read } = context
  function readNeighbour(row: Expr): Expr {
    const offset = resize(mul(swizzle(row, [0, 1]), spacing), sizeOf(point.type))
    return read(source, shiftedTo(named('beside', add(point, offset)), context))
  }
  const start = ([row]: Expr[]): Expr[] => [
    resize(literal(initial), sizeOf(readNeighbour(row).type), true),
  ]
  return overRows(rows, context, start, ([row], [accumulated]) => [
    combine(accumulated, readNeighbour(row), row),
  ])[0]
}

const total = (values: number[]): number => values.reduce((a, b) => a + b, 0)

export const convolve = defineBuiltIn({
  name: 'convolve',
  description:
    'A weighted sum of the source at neighbouring points: blurs, sharpens or finds edges.',
  hints: { words: 'blur sharpen smooth filter' },
  inputs: [READ],
  options: {
    kernel: {
      default: [[0, 0, 1]] as Weights,
      data: rowsOf('x y weight'),
      description: 'The offsets and their weights.',
    },
    spacing: SPACING,
    normalize: {
      default: false,
      description: "Divides by the weights' sum or, if that is 0, by that of the positive ones.",
    },
  },
  examples: [
    {
      source: { type: 'simplex' },
      kernel: [
        [0, 0, 4],
        [1, 0, -1],
        [-1, 0, -1],
        [0, 1, -1],
        [0, -1, -1],
      ],
      spacing: 0.15,
      normalize: true,
    },
  ],
  moves: 'near',
  lower({ source, kernel, spacing, normalize }, context) {
    const weights = kernel.map(([, , weight]) => weight)
    const divisor =
      (normalize && (total(weights) || total(weights.filter((weight) => weight > 0)))) || 1
    const rows = kernel.map(([x, y, weight]) => [x, y, weight / divisor] as const)
    return gather(source, rows, context.read(spacing), context, 0, (sum, value, row) =>
      add(sum, mul(value, swizzle(row, [2]))),
    )
  },
})

export const morph = defineBuiltIn({
  name: 'morph',
  description:
    'The greatest or the least value among neighbouring points. One after the other opens or closes.',
  inputs: [READ],
  options: {
    operation: {
      default: 'dilate',
      choices: ['dilate', 'erode'],
      description: 'Dilating takes the greatest.',
    },
    offsets: {
      default: [
        [0, 0],
        [1, 0],
        [-1, 0],
        [0, 1],
        [0, -1],
      ] as Offsets,
      data: rowsOf('x y'),
      description: 'The neighbours.',
    },
    spacing: SPACING,
  },
  examples: [{ source: { type: 'simplex' }, spacing: 0.12 }],
  moves: 'near',
  lower({ source, operation, offsets, spacing }, context) {
    const [op, initial] =
      operation === 'dilate' ? (['max', -FAR] as const) : (['min', FAR] as const)
    return gather(source, offsets, context.read(spacing), context, initial, (accumulated, value) =>
      apply(op, accumulated, value),
    )
  },
})

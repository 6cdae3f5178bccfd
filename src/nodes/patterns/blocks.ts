/** Flat rectangles, each with a value of its own. */

import {
  add,
  apply,
  componentsOf,
  construct,
  convert,
  literal,
  mul,
  named,
  swizzle,
} from '../../compiler/build.ts'
import { OpenLoop, resultOf } from '../../compiler/loops.ts'
import type { Expr } from '../../compiler/program.ts'
import { defineBuiltIn } from '../../graph/define.ts'
import { rowsOf } from '../../graph/lists.ts'
import { ownCells } from '../shared/fade.ts'
import { randomOf, wordOf } from '../shared/hashing.ts'
import { acrossSlices, FREQUENCY, SEED, seedOf, sliceSeed, spaceAxes } from '../shared/lattice.ts'
import { FLOAT32_ROWS, overRows } from '../shared/rows.ts'
import { searchCells } from '../shared/sites.ts'
import { flatPoint } from './figures.ts'

const OVERLAP = {
  default: 'first',
  choices: ['first', 'greatest'],
  description: 'Which value wins where they overlap.',
} as const

/**
 * Returns the value and `isCovered` after adding one rectangle, edges included. `isCovered` is 1
 * once any rectangle contains the point.
 */
function addRectangle(
  [value, isCovered]: Expr[],
  point: Expr,
  low: Expr,
  high: Expr,
  rectangleValue: Expr,
  overlap: string,
): Expr[] {
  const isInside = named(
    'isInside',
    componentsOf(mul(apply('step', low, point), apply('step', point, high))).reduce(mul),
  )
  const winner = apply(
    'select',
    apply('less', 0, isCovered),
    overlap === 'first' ? value : apply('max', value, rectangleValue),
    rectangleValue,
  )
  return [
    apply('select', apply('less', 0, isInside), winner, value),
    apply('max', isCovered, isInside),
  ]
}

export const rectangles = defineBuiltIn({
  name: 'rectangles',
  description: 'Listed rectangles, each with its own value, over a background.',
  inputs: [{ name: 'background', kind: 'scalar', description: 'The value outside them all.' }],
  options: {
    rectangles: {
      default: [[0, 0, 1, 1, 1]] as readonly (readonly number[])[],
      data: rowsOf('x0 y0 x1 y1 value'),
      description: 'The rectangles.',
    },
    overlap: OVERLAP,
  },
  examples: [
    {
      background: -1,
      rectangles: [
        [-1.5, -1, 1.1, 0.3, 0.2],
        [0.2, -0.4, 1.7, 2.9, 1],
      ],
    },
  ],
  jumps: 'Each has hard edges.',
  inexact: FLOAT32_ROWS,
  lower({ background, rectangles, overlap }, context) {
    const point = flatPoint(context)
    return overRows(
      rectangles,
      context,
      [context.read(background), literal(0)],
      ([corners, rectangleValue], found) =>
        addRectangle(
          found,
          point,
          swizzle(corners, [0, 1]),
          swizzle(corners, [2, 3]),
          rectangleValue,
          overlap,
        ),
    )[0]
  },
})

export const blocks = defineBuiltIn({
  name: 'blocks',
  description: 'Random rectangles with random values in [-1, 1], over −1. They lie on the plane.',
  inputs: [],
  options: {
    count: {
      default: 4,
      min: 1,
      max: 256,
      whole: true,
      fixed: true,
      description: 'How many start in each cell.',
    },
    width: { default: 1, min: 0, max: 1, description: 'The greatest width, in cells.' },
    height: { default: 1, min: 0, max: 1, description: 'The greatest height.' },
    overlap: OVERLAP,
    seed: SEED,
    frequency: FREQUENCY,
  },
  examples: [{ count: 5, height: 0.6 }],
  jumps: 'Each has hard edges.',
  cells: ownCells,
  lower({ count, width, height, overlap, seed, frequency }, context) {
    const axes = spaceAxes(frequency, context)
    const point = swizzle(axes.point, [0, 1])
    const cell = named('cell', apply('floor', point))
    const inCell = named('inCell', apply('fract', point))
    const maxSize = apply('clamp', construct(context.read(width), context.read(height)), 0, 1)
    const randomFractions = (hash: Expr, lanes: number[]): Expr =>
      add(mul(construct(...lanes.map((lane) => randomOf(hash, lane))), 0.5), 0.5)
    return acrossSlices(context, (slice) => {
      const word = sliceSeed(seedOf(seed, context), slice)
      // A rectangle is at most one cell wide, so only those that start in this cell or the previous
      // one on each axis can cover the point.
      return searchCells(
        2,
        2,
        context.label,
        { value: literal(-1), isCovered: literal(0) },
        (steps, found) => {
          const behind = steps.map((step) => apply('neg', step))
          const cellHash = behind
            .map((ahead, axis) => wordOf(cell, axes.period, word, axis, ahead))
            .reduce(mul)
          const loop = new OpenLoop({ limit: count, owner: context.label, isLocal: true })
          // Hash the rectangle's index twice: once for its corner and size, and once for its value.
          const [placeHash, valueHash] = [2, 3].map((axis) =>
            named(
              'hash',
              mul(
                cellHash,
                wordOf(
                  literal([0, 0, 0, 0]),
                  literal([0, 0, 0, 0]),
                  word,
                  axis,
                  convert('float', loop.index),
                ),
              ),
            ),
          )
          const low = named('low', add(construct(...behind), randomFractions(placeHash, [0, 1])))
          const states = [
            loop.state(found.value, 'value'),
            loop.state(found.isCovered, 'isCovered'),
          ]
          const next = addRectangle(
            states,
            inCell,
            low,
            add(low, mul(randomFractions(placeHash, [2, 3]), maxSize)),
            randomOf(valueHash),
            overlap,
          )
          for (const [index, state] of states.entries()) loop.update(state, next[index])
          const done = loop.close(literal(count, 'int'))
          return { value: resultOf(states[0], done), isCovered: resultOf(states[1], done) }
        },
      ).value
    })
  },
})

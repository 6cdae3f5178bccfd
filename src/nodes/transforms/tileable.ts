/**
 * The `tileable` node, which wraps its source's lattices (see `shared/tiling.ts`) or cross-fades
 * its copies.
 */
import { InputError } from '../../base/errors.ts'
import {
  add,
  apply,
  componentsOf,
  construct,
  div,
  isLiteral,
  literal,
  named,
  resize,
} from '../../compiler/build.ts'
import { type Expr, sizeOf } from '../../compiler/program.ts'
import { defineBuiltIn } from '../../graph/define.ts'
import type { Context, Value } from '../../graph/field.ts'
import { shiftedTo } from '../shared/moves.ts'
import { tiledEnvironment } from '../shared/tiling.ts'

/** Blends the source with its copies one period on, so that each edge meets the opposite one. */
function crossFade(source: Value, periods: readonly number[], context: Context): Expr {
  const inTile = componentsOf(context.point).map((x, axis) =>
    periods[axis] ? apply('mod', x, periods[axis]) : x,
  )
  const untiled = tiledEnvironment([], context.label)
  function blend(axis: number, ahead: number[]): Expr {
    if (axis < 0)
      return context.read(source, {
        ...shiftedTo(add(construct(...inTile), literal(ahead)), context),
        ...untiled,
      })
    const here = blend(axis - 1, ahead)
    if (!periods[axis]) return here
    const share = named('share', div(inTile[axis], periods[axis]))
    return apply('mix', blend(axis - 1, ahead.with(axis, periods[axis])), here, share)
  }
  return blend(
    periods.length - 1,
    periods.map(() => 0),
  )
}

const ROUGH = { type: 'fbm', source: { type: 'simplex' }, octaves: 4 }

export const tileable = defineBuiltIn({
  name: 'tileable',
  description: 'Makes a field repeat without a seam, by wrapping the lattices of all its noise.',
  hints: { words: 'seamless repeat wrap' },
  inputs: [
    { name: 'source', kind: 'any', description: 'The field to tile.' },
    {
      name: 'period',
      kind: 'any',
      isAside: true,
      description: 'A number, or a vector of one for each axis. 0 leaves an axis open.',
    },
  ],
  options: {
    method: {
      default: 'exact',
      choices: ['exact', 'crossFade'],
      description:
        'A cross-fade suits any field, but reads it four times and loses contrast mid-tile.',
    },
  },
  examples: [
    { source: ROUGH, period: 2 },
    {
      source: {
        type: 'warp',
        source: { type: 'cellular' },
        x: { type: 'perlin' },
        y: { type: 'openSimplex' },
        amount: 0.2,
      },
      period: { type: 'vector', x: 3, y: 2 },
    },
    { source: ROUGH, period: 1.7, method: 'crossFade' },
  ],
  inexact:
    'It is exact only for periods up to 2²⁴ of its finest cells, or about 20 with a cross-fade.',
  moves: 'far',
  makesTileable: true,
  lower({ source, period, method }, context) {
    const lengths = resize(context.read(period), sizeOf(context.point.type), true)
    if (!isLiteral(lengths) || !lengths.data.every((length) => length >= 0)) {
      throw new InputError(
        `${context.label}: period must be a plain number of at least 0, or a vector of them.`,
      )
    }
    context.wrap?.fit(context, lengths.data)
    if (method === 'crossFade') return crossFade(source, lengths.data, context)
    return context.read(source, tiledEnvironment(lengths.data, context.label))
  },
})

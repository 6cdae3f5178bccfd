/** The `cellular` node: Worley noise, which searches nearby cells for their random sites. */
import {
  add,
  apply,
  componentsOf,
  div,
  literal,
  mul,
  named,
  resize,
  sub,
  zero,
} from '../../compiler/build.ts'
import { type Expr, sizeOf } from '../../compiler/program.ts'
import { defineBuiltIn } from '../../graph/define.ts'
import type { Context, Scalar, Value } from '../../graph/field.ts'
import { ownCells } from '../shared/fade.ts'
import { randomOf, wordOf } from '../shared/hashing.ts'
import { type Axes, FREQUENCY, inThreeAxes, SEED } from '../shared/lattice.ts'
import { shiftedTo } from '../shared/moves.ts'
import { type Findings, searchCells, siteIn, windowStart } from '../shared/sites.ts'

const METRICS = ['euclidean', 'manhattan', 'chebyshev', 'minkowski'] as const
const OUTPUTS = ['nearest', 'second', 'difference', 'border', 'value'] as const

interface Args {
  readonly lookup?: Value
  readonly frequency: Scalar
  readonly output: (typeof OUTPUTS)[number]
  readonly metric: (typeof METRICS)[number]
  readonly order: Scalar
  readonly jitter: Scalar
}

/**
 * Returns two functions: a cheap measure that increases with distance, and its conversion to the
 * distance.
 */
function measureOf(
  metric: Args['metric'],
  order: Expr,
): [(d: Expr) => Expr, (measure: Expr) => Expr] {
  if (metric === 'euclidean')
    return [(d) => apply('dot', d, d), (measure) => apply('sqrt', measure)]
  const sizes = (d: Expr): Expr[] => componentsOf(named('size', apply('abs', d)))
  if (metric === 'manhattan') return [(d) => sizes(d).reduce(add), (measure) => measure]
  if (metric === 'chebyshev')
    return [(d) => sizes(d).reduce((a, b) => apply('max', a, b)), (measure) => measure]
  return [
    (d) =>
      sizes(d)
        .map((x) => apply('pow', x, order))
        .reduce(add),
    (measure) => apply('pow', measure, div(1, order)),
  ]
}

/** Maps distances from 0 to `limit` onto [-1, 1]. */
const scaled = (distance: Expr, limit: number): Expr =>
  sub(mul(apply('clamp', distance, 0, limit), 2 / limit), 1)

function noise(args: Args, context: Context, { point, period }: Axes, seed: Expr): Expr {
  const { lookup, output, metric } = args
  const { read, label } = context
  const cell = named('cell', apply('floor', point))
  const inCell = named('inCell', apply('fract', point))
  const jitter = apply('clamp', read(args.jitter), 0, 1)
  // The distance to the nearest site, in cells, at which the output reaches 1.
  const reach = metric === 'euclidean' || metric === 'chebyshev' ? 1 : 1.5
  const needsNearestOnly = lookup !== undefined || output === 'nearest' || output === 'value'
  // The second nearest site, or a longer reach, needs a wider search window.
  const width = needsNearestOnly && reach === 1 ? 3 : 4
  const start = windowStart(inCell, width)

  function search<F extends Findings>(
    initial: F,
    visit: (toSite: Expr, hash: Expr, found: F) => F,
  ): F {
    return searchCells(start.length, width, label, initial, (steps, found) => {
      const cells = steps.map((step, axis) => named('ahead', add(step, start[axis])))
      const hash = named(
        'hash',
        cells.map((ahead, axis) => wordOf(cell, period, seed, axis, ahead)).reduceRight(mul),
      )
      const site = siteIn(
        cells,
        cells.map((_, axis) => randomOf(hash, axis)),
        jitter,
      )
      return visit(named('toSite', sub(site, inCell)), hash, found)
    })
  }

  const [measure, toDistance] = measureOf(metric, apply('clamp', read(args.order), 1, 16))
  const far = literal(1e9)
  // Find the two nearest sites. `way` is the vector to the nearest.
  const best = search(
    { nearest: far, second: far, way: zero(point.type), value: literal(0) },
    (toSite, hash, found) => {
      const here = named('measure', measure(toSite))
      const isNearer = named('isNearer', apply('less', here, found.nearest))
      return {
        nearest: apply('min', here, found.nearest),
        second: apply('min', apply('max', here, found.nearest), found.second),
        way: apply('select', isNearer, toSite, found.way),
        value: apply('select', isNearer, randomOf(hash, 3), found.value),
      }
    },
  )

  if (lookup !== undefined) {
    const way = resize(div(best.way, read(args.frequency)), sizeOf(context.point.type))
    return read(lookup, shiftedTo(named('site', add(context.point, way)), context))
  }
  if (output === 'value') return best.value
  if (output === 'nearest') return scaled(toDistance(best.nearest), reach)
  if (output === 'second') return scaled(toDistance(best.second), 1.5)
  if (output === 'difference' || metric !== 'euclidean') {
    const [second, nearest] = [best.second, best.nearest].map((x) =>
      apply('min', toDistance(x), 1.5),
    )
    return scaled(sub(second, nearest), 1)
  }
  // Search again for the nearest bisector between that site and any other.
  const { border } = search({ border: far }, (toSite, _, found) => {
    const apart = named('apart', sub(toSite, best.way))
    const gap = named('gap', apply('length', apart))
    const toBisector = div(
      apply('dot', add(toSite, best.way), apart),
      mul(apply('max', gap, 1e-5), 2),
    )
    return {
      border: apply(
        'select',
        apply('less', 1e-5, gap),
        apply('min', toBisector, found.border),
        found.border,
      ),
    }
  })
  return scaled(border, 0.5)
}

export const cellular = defineBuiltIn({
  name: 'cellular',
  description: 'Cellular (Worley, Voronoi) noise, from a random site in each cell, in [-1, 1].',
  hints: { words: 'voronoi worley cell crack' },
  inputs: [
    {
      name: 'lookup',
      kind: 'any',
      optional: true,
      description: 'If given, each cell takes its value at the site, whatever the output.',
    },
  ],
  options: {
    output: {
      default: 'nearest',
      choices: OUTPUTS,
      description:
        'F1, F2, F2 − F1, the distance to the border, or a random value for each cell. A distance of 0 gives −1; ' +
        'and 1 is reached at 1, 1.5, 1 and 0.5 cells (F1 at 1.5 for Manhattan and Minkowski).',
    },
    metric: {
      default: 'euclidean',
      choices: METRICS,
      description:
        'How distance is measured. For any but Euclidean, the border is half the difference.',
    },
    order: {
      default: 3,
      min: 1,
      max: 16,
      description: "Minkowski's power.",
      hints: { isRare: true },
    },
    jitter: {
      default: 1,
      min: 0,
      max: 1,
      description: 'How much of its cell a site may stray over.',
    },
    seed: SEED,
    frequency: FREQUENCY,
  },
  examples: [
    { frequency: 1.5 },
    { output: 'second', metric: 'manhattan' },
    { output: 'difference', metric: 'minkowski', order: 2.5 },
    { output: 'border', jitter: 0.8 },
    { output: 'value', metric: 'chebyshev' },
    { lookup: { type: 'perlin' }, frequency: 2 },
  ],
  jumps: 'A value or a look-up switches at each border.',
  cells: ownCells,
  moves: 'far',
  lower: (args, context) =>
    inThreeAxes(args.frequency, args.seed, context, (axes, seed) =>
      noise(args, context, axes, seed),
    ),
})

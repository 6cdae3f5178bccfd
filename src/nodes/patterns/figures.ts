/** Fields drawn from lists of points, on the plane. They compute in plain float32. */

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
  swizzle,
} from '../../compiler/build.ts'
import type { Expr } from '../../compiler/program.ts'
import { FAR, TINY } from '../../compiler/sentinels.ts'
import { defineBuiltIn } from '../../graph/define.ts'
import type { Context } from '../../graph/field.ts'
import { rowsOf } from '../../graph/lists.ts'
import { FLOAT32_ROWS, overRows } from '../shared/rows.ts'

type Points = readonly (readonly [x: number, y: number])[]

const SITES: Points = [
  [-1.1, -0.9],
  [0.7, -1.3],
  [1.4, 0.8],
  [-0.3, 0.6],
  [2.6, 3.1],
]

const METRICS = {
  euclidean: (d: Expr) => apply('length', d),
  squared: (d: Expr) => apply('dot', d, d),
  manhattan: (d: Expr) => componentsOf(apply('abs', d)).reduce(add),
  chebyshev: (d: Expr) => componentsOf(apply('abs', d)).reduce((a, b) => apply('max', a, b)),
}

/**
 * Returns a measure that orders sites as their distances do. It omits the term that all share,
 * which far from the sites would swamp their differences in float32.
 */
function rankingFrom(
  point: Expr,
  sites: Points,
  metric: keyof typeof METRICS,
): (site: Expr) => Expr {
  const [low, high] = [Math.min, Math.max].map((pick) =>
    literal([0, 1].map((axis) => pick(...sites.map((site) => site[axis])))),
  )
  const within = named('within', apply('clamp', point, low, high))
  const beyond = named('beyond', sub(point, within))
  return (site) => {
    const step = sub(within, site)
    if (metric === 'manhattan') return METRICS.manhattan(step)
    if (metric !== 'chebyshev') return apply('dot', step, add(step, mul(beyond, 2)))
    const lag = sub(apply('abs', beyond), METRICS.chebyshev(beyond))
    return componentsOf(add(apply('abs', step), lag)).reduce((a, b) => apply('max', a, b))
  }
}

const METRIC = {
  default: 'euclidean',
  choices: ['euclidean', 'squared', 'manhattan', 'chebyshev'],
  description: 'How distance is measured.',
} as const

/** Returns the point's x and y, for a node that cannot repeat under `tileable`. */
export function flatPoint(context: Context): Expr {
  context.wrap?.through(context, undefined, 'Put it inside repeat')
  return resize(context.point, 2)
}

export const nearest = defineBuiltIn({
  name: 'nearest',
  description: 'The distance to the nearest of some points, or to the second nearest, and so on.',
  hints: { words: 'points distance circle' },
  inputs: [],
  options: {
    points: {
      default: [[0, 0]] as Points,
      data: rowsOf('x y'),
      description: 'The points.',
      hints: { holds: 'points' },
    },
    rank: {
      default: 1,
      min: 1,
      max: 16,
      whole: true,
      fixed: true,
      description: 'Which of them, nearest first.',
    },
    metric: METRIC,
    output: {
      default: 'distance',
      choices: ['distance', 'index'],
      description:
        "The index is that point's place in the list, from 0. A tie goes to the earlier.",
    },
  },
  jumps: 'An index switches at each border.',
  examples: [
    { points: SITES },
    { points: SITES, output: 'index' },
    { points: SITES, rank: 2, metric: 'manhattan' },
  ],
  inexact: FLOAT32_ROWS,
  check: ({ points, rank }) =>
    rank > points.length
      ? `rank is ${rank}, but there are ${points.length} points. Lower it.`
      : undefined,
  lower({ points, rank, metric, output }, context) {
    const point = flatPoint(context)
    const rows = points.map((site, index) => [...site, index])
    const initial = [FAR, 0].flatMap((value) => new Array(rank).fill(literal(value)))
    const measure =
      output === 'index'
        ? rankingFrom(point, points, metric)
        : (site: Expr) => METRICS[metric](sub(point, site))
    // Insertion sort: the states are the `rank` smallest distances so far, followed by their
    // indices.
    const found = overRows(rows, context, initial, ([site], states) => {
      const distances = states.slice(0, rank)
      const indices = states.slice(rank)
      const distance = named('distance', measure(swizzle(site, [0, 1])))
      const ifNearer = (index: number, yes: Expr, no: Expr): Expr =>
        index < 0 ? no : apply('select', apply('less', distance, distances[index]), yes, no)
      return [
        ...distances.map((current, index) =>
          apply('min', current, index ? apply('max', distances[index - 1], distance) : distance),
        ),
        ...indices.map((current, index) =>
          ifNearer(index - 1, indices[index - 1], ifNearer(index, swizzle(site, [2]), current)),
        ),
      ]
    })
    return found[(output === 'index' ? 2 * rank : rank) - 1]
  },
})

export const metaballs = defineBuiltIn({
  name: 'metaballs',
  description:
    'Blobs that run together: the sum of weight × e^(−sharpness × distance) over some points.',
  hints: { words: 'circle blob hill crater' },
  inputs: [],
  options: {
    balls: {
      default: [[0, 0, 1, 1]] as readonly (readonly number[])[],
      data: rowsOf('x y sharpness weight'),
      description: 'The blobs.',
      hints: { holds: 'points' },
    },
    metric: { ...METRIC, default: 'squared' },
  },
  examples: [{ balls: SITES.map(([x, y], index) => [x, y, 1 + index / 2, 1]) }],
  inexact: FLOAT32_ROWS,
  lower({ balls, metric }, context) {
    const point = flatPoint(context)
    return overRows(balls, context, [literal(0)], ([ball], [sum]) => {
      const [, , sharpness, weight] = componentsOf(ball)
      const distance = METRICS[metric](named('away', sub(point, swizzle(ball, [0, 1]))))
      return [add(sum, mul(weight, apply('pow', Math.E, apply('neg', mul(sharpness, distance)))))]
    })[0]
  },
})

export const polygon = defineBuiltIn({
  name: 'polygon',
  description:
    '1 inside a closed outline and −1 outside, by the even-odd rule; or the distance to it, negative inside.',
  hints: { words: 'shape outline draw mask' },
  inputs: [],
  options: {
    points: {
      default: [
        [0, 0],
        [1, 0],
        [0, 1],
      ] as Points,
      data: rowsOf('x y', 3),
      description: 'Its corners, in order.',
      hints: { holds: 'outline' },
    },
    output: { default: 'inside', choices: ['inside', 'distance'], description: 'What it gives.' },
  },
  examples: [{ points: SITES }, { points: SITES, output: 'distance' }],
  jumps: 'Inside and outside meet at once.',
  inexact: FLOAT32_ROWS,
  lower({ points, output }, context) {
    const point = flatPoint(context)
    const edges = points.map((from, index) => [...from, ...points[(index + 1) % points.length]])
    const [side, squared] = overRows(
      edges,
      context,
      [literal(-1), literal(FAR)],
      ([edge], [side, leastSquared]) => {
        const [from, to] = [swizzle(edge, [0, 1]), swizzle(edge, [2, 3])]
        const along = named('along', sub(to, from))
        const away = named('away', sub(point, from))
        const [[ax, ay], [px, py]] = [along, away].map(componentsOf)
        // 1 if the edge crosses the point's row upwards, −1 if downwards, and otherwise 0.
        const passes = sub(
          ...([from, to].map((end) => apply('step', swizzle(end, [1]), swizzle(point, [1]))) as [
            Expr,
            Expr,
          ]),
        )
        const isCrossed = apply('less', 0, mul(passes, sub(mul(ax, py), mul(ay, px))))
        // The nearest point on the edge, as a fraction of its length.
        const share = apply(
          'clamp',
          div(apply('dot', away, along), apply('max', apply('dot', along, along), TINY)),
          0,
          1,
        )
        const gap = named('gap', sub(away, mul(along, share)))
        return [
          apply('select', isCrossed, apply('neg', side), side),
          apply('min', leastSquared, apply('dot', gap, gap)),
        ]
      },
    )
    return output === 'inside' ? side : mul(apply('sqrt', squared), apply('neg', side))
  },
})

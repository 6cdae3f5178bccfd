/** The `regions` node: a `nearest` node over randomly placed sites. */
import { defineBuiltIn } from '../../graph/define.ts'
import type { Field } from '../../graph/field.ts'
import { MOST_ROWS } from '../../graph/lists.ts'
import { randomAt } from '../shared/float64/lattice.ts'
import { SEED } from '../shared/lattice.ts'
import { nearest } from './figures.ts'

const nearestNodes = new WeakMap<object, Field>()

export const regions = defineBuiltIn({
  name: 'regions',
  description:
    'A Voronoi map: the id, from 0, of the nearest of some random sites in a square at the origin.',
  inputs: [],
  options: {
    count: {
      default: 16,
      min: 1,
      max: MOST_ROWS,
      whole: true,
      fixed: true,
      description: 'How many regions.',
      hints: { span: [2, 1000], isLogarithmic: true },
    },
    seed: { ...SEED, fixed: true },
    size: { default: 4, min: 0, fixed: true, description: "The square's side." },
  },
  examples: [{ count: 12, size: 3 }],
  jumps: 'The id switches at each border.',
  inexact: 'Its sites are float32, so a border is placed only to a ten-millionth of the size.',
  lower(args, context) {
    const { count, seed, size } = args
    context.wrap?.through(context, undefined, 'Use cellular')
    const coordinate = (site: number, axis: number): number =>
      ((randomAt(site, axis, seed) + 1) * size) / 2
    const points = Array.from(
      { length: count },
      (_, site) => [coordinate(site, 0), coordinate(site, 1)] as const,
    )
    if (!nearestNodes.has(args))
      nearestNodes.set(args, nearest({ points, metric: 'squared', output: 'index' }))
    return context.read(nearestNodes.get(args) as Field)
  },
})

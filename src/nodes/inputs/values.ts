/** Fields that are not noise: numbers, the time and the point. */

import { defineBuiltIn } from '../../graph/define.ts'

export const constant = defineBuiltIn({
  name: 'constant',
  description: 'The same value everywhere.',
  hints: { words: 'number value flat' },
  inputs: [{ name: 'value', kind: 'scalar', description: 'The value.' }],
  options: {},
  examples: [{ value: 0.3 }],
  lower: ({ value }, { read }) => read(value),
})

export const time = defineBuiltIn({
  name: 'time',
  description: 'The time, in seconds.',
  inputs: [],
  options: {},
  examples: [{}],
  variable: 'time',
  readsTime: true,
  lower: (_, context) => context.time,
})

export const position = defineBuiltIn({
  name: 'position',
  description: 'The point being read, as a vector: 2D on a plane, 3D in a volume.',
  inputs: [],
  options: {},
  kind: 'vector',
  examples: [{}],
  lower(_, context) {
    context.wrap?.through(
      context,
      undefined,
      'Move the point with translate, scale or warp instead',
    )
    return context.point
  },
})

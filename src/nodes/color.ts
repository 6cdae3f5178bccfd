import { apply, construct, div, literal, named, sub } from '../compiler/build.ts'
import { defineNode } from '../graph/define.ts'
import type { Color } from '../graph/field.ts'
import { channelsOf, listOf } from '../graph/lists.ts'

type Stops = readonly (readonly [position: number, color: Color])[]

export const rgba = defineNode({
  name: 'rgba',
  description:
    'A colour from its channels, each from 0 to 1. They are not clamped, nor multiplied by alpha.',
  inputs: [
    { name: 'red', kind: 'scalar', description: 'The red.' },
    { name: 'green', kind: 'scalar', description: 'The green.' },
    { name: 'blue', kind: 'scalar', description: 'The blue.' },
    { name: 'alpha', kind: 'scalar', optional: true, description: 'The opacity. By default 1.' },
  ],
  options: {},
  kind: 'color',
  examples: [{ red: { type: 'abs', source: { type: 'simplex' } }, green: 0.4, blue: 0.6 }],
  lower: ({ red, green, blue, alpha = 1 }, { read }) =>
    construct(...[red, green, blue, alpha].map((channel) => read(channel))),
})

export const colorRamp = defineNode({
  name: 'colorRamp',
  description: 'Turns values into colours, by blending between stops.',
  inputs: [{ name: 'source', kind: 'scalar', description: 'The values.' }],
  options: {
    stops: {
      default: [
        [-1, '#000'],
        [1, '#fff'],
      ] as Stops,
      list: listOf({ position: 'number', color: 'color' }, 2, 256),
      description: 'Values and their colours. Two stops at one value make a hard edge.',
    },
  },
  kind: 'color',
  examples: [
    {
      source: { type: 'simplex' },
      stops: [
        [-0.8, '#036'],
        [0, '#8cf'],
        [0, '#dc8'],
        [0.3, '#3a4'],
        [0.9, [1, 1, 1, 0.5]],
      ],
    },
  ],
  jumps: 'Two stops at one value make a hard edge.',
  lower({ source, stops }, { read }) {
    const value = named('height', read(source))
    const [first, ...rest] = stops.toSorted(([a], [b]) => a - b)
    let [previous] = first
    let color = literal(channelsOf(first[1]))
    for (const [position, next] of rest) {
      const share =
        position === previous
          ? apply('step', position, value)
          : apply('clamp', div(sub(value, previous), position - previous), 0, 1)
      color = named('color', apply('mix', color, literal(channelsOf(next)), share))
      previous = position
    }
    return color
  },
})

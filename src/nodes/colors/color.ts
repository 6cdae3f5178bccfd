/** The nodes that build, blend and convert colours. */
import { add, apply, construct, div, literal, named, resize, sub } from '../../compiler/build.ts'
import { defineBuiltIn } from '../../graph/define.ts'
import type { Color } from '../../graph/field.ts'
import { channelsOf, listOf } from '../../graph/lists.ts'
import { BLEND_SPACE, blendChain, fromSpace, intoSpace, SPACES } from './color-spaces.ts'

type Stops = readonly (readonly [position: number, color: Color])[]

export const rgba = defineBuiltIn({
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

export const colorRamp = defineBuiltIn({
  name: 'colorRamp',
  description: 'Turns values into colours, by blending between stops.',
  hints: { words: 'gradient palette satmap colorize colour tint' },
  inputs: [{ name: 'source', kind: 'scalar', description: 'The values.' }],
  options: {
    stops: {
      default: [
        [-1, '#000'],
        [1, '#fff'],
      ] as Stops,
      data: listOf({ position: 'number', color: 'color' }, 2, 256),
      description: 'Values and their colours. Two stops at one value make a hard edge.',
      hints: { holds: 'ramp', levelOf: 'source' },
    },
    space: BLEND_SPACE,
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
  lower({ source, stops, space }, { read }) {
    const value = named('height', read(source))
    const sorted = stops.toSorted(([a], [b]) => a - b)
    const shares = sorted.slice(1).map(([position], index) => {
      const [previous] = sorted[index]
      return position === previous
        ? apply('step', position, value)
        : apply('clamp', div(sub(value, previous), position - previous), 0, 1)
    })
    return blendChain(
      sorted.map(([, color]) => literal(channelsOf(color))),
      shares,
      space,
    )
  },
})

const RAMP = {
  type: 'colorRamp',
  source: { type: 'perlin' },
  stops: [
    [-1, '#c40'],
    [1, '#9c2'],
  ],
}

export const blendColors = defineBuiltIn({
  name: 'blendColors',
  description: 'Mixes two colours in a colour space. A control of −1 gives a, and 1 gives b.',
  hints: { words: 'lerp mix' },
  inputs: [
    { name: 'a', kind: 'color', description: 'The first colour.' },
    { name: 'b', kind: 'color', description: 'The second.' },
    { name: 'control', kind: 'scalar', description: 'The field that weighs them.' },
  ],
  options: { space: BLEND_SPACE },
  kind: 'color',
  examples: [
    {
      a: RAMP,
      b: { type: 'rgba', red: 0.6, green: 0.1, blue: 0.8 },
      control: { type: 'simplex' },
      space: 'hslShorter',
    },
  ],
  jumps: 'A hue jumps at red, and the shorter way at the opposite hue.',
  lower: ({ a, b, control, space }, { read }) =>
    blendChain([read(a), read(b)], [div(add(read(control), 1), 2)], space),
})

const SPACE = {
  default: 'rgb',
  choices: SPACES,
  description: "What the vector's first three components are. A hue is in turns.",
} as const

export const toColor = defineBuiltIn({
  name: 'toColor',
  description: 'A colour from a vector, whose fourth component, if any, is alpha.',
  inputs: [{ name: 'source', kind: 'vector', description: 'The vector.' }],
  options: { space: SPACE },
  kind: 'color',
  examples: [{ source: { type: 'vector', x: { type: 'perlin' }, y: 0.7, z: 0.55 }, space: 'hsl' }],
  lower({ source, space }, { read }) {
    const value = read(source)
    return fromSpace(value.type === 'vec4' ? value : construct(resize(value, 3), 1), space)
  },
})

export const toVector = defineBuiltIn({
  name: 'toVector',
  description: "A colour's four channels, as a vector.",
  inputs: [{ name: 'source', kind: 'color', description: 'The colour.' }],
  options: { space: SPACE },
  kind: 'vector',
  examples: [{ source: RAMP, space: 'hsl' }],
  jumps: 'A hue jumps at red.',
  lower: ({ source, space }, { read }) => intoSpace(read(source), space),
})

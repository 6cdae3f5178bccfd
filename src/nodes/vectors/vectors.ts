/** Building vectors and taking them apart. */

import { apply, construct, div, named, resize, swizzle } from '../../compiler/build.ts'
import { TINY } from '../../compiler/sentinels.ts'
import { defineBuiltIn } from '../../graph/define.ts'
import { alike } from '../arithmetic/arithmetic.ts'
import { angleOf } from '../shared/angles.ts'

export const vector = defineBuiltIn({
  name: 'vector',
  description: 'A vector of two, three or four scalars.',
  inputs: [
    { name: 'x', kind: 'scalar', description: 'The first component.' },
    { name: 'y', kind: 'scalar', description: 'The second.' },
    { name: 'z', kind: 'scalar', optional: true, description: 'The third.' },
    { name: 'w', kind: 'scalar', optional: true, description: 'The fourth.' },
  ],
  options: {},
  kind: 'vector',
  examples: [
    { x: { type: 'perlin' }, y: 0.5 },
    { x: 1, y: { type: 'perlin' }, z: 0, w: { type: 'simplex' } },
  ],
  components: ({ z, w }) => (w !== undefined ? 4 : z !== undefined ? 3 : 2),
  lower({ x, y, z, w }, { read }) {
    const components = w !== undefined ? [x, y, z ?? 0, w] : z !== undefined ? [x, y, z] : [x, y]
    return construct(...components.map((value) => read(value)))
  },
})

export const component = defineBuiltIn({
  name: 'component',
  description: 'One component of a vector, or channel of a colour. An axis that it lacks gives 0.',
  inputs: [{ name: 'source', kind: 'vector', description: 'The vector.' }],
  options: {
    axis: { default: 'x', choices: ['x', 'y', 'z', 'w'], description: 'Which component.' },
  },
  examples: [{ source: { type: 'position' }, axis: 'y' }],
  lower: ({ source, axis }, { read }) => swizzle(resize(read(source), 4), ['xyzw'.indexOf(axis)]),
})

export const length = defineBuiltIn({
  name: 'length',
  description: 'The length of a vector. Of the position, it is the distance from the origin.',
  hints: { words: 'circle radial distance cone falloff island' },
  inputs: [{ name: 'source', kind: 'vector', description: 'The vector.' }],
  options: {},
  examples: [{ source: { type: 'vector', x: { type: 'perlin' }, y: { type: 'simplex' } } }],
  lower: ({ source }, { read }) => apply('length', read(source)),
})

const VECTOR = { name: 'source', kind: 'vector', description: 'The vector.' } as const
const AWAY_FROM_ZERO = {
  type: 'vector',
  x: { type: 'add', a: { type: 'perlin' }, b: 1.2 },
  y: { type: 'simplex' },
}

export const angle = defineBuiltIn({
  name: 'angle',
  description: "A vector's direction, in degrees from x towards y: -180 to 180.",
  inputs: [VECTOR],
  options: {},
  examples: [{ source: AWAY_FROM_ZERO }],
  jumps: 'It jumps from 180 to -180.',
  lower: ({ source }, { read }) => angleOf(resize(read(source), 2)),
})

export const normalize = defineBuiltIn({
  name: 'normalize',
  description: 'A vector scaled to a length of 1. A zero vector stays zero.',
  inputs: [VECTOR],
  options: {},
  kind: 'vector',
  examples: [{ source: AWAY_FROM_ZERO }],
  lower({ source }, { read }) {
    const value = named('direction', read(source))
    return apply('clamp', div(value, apply('max', apply('length', value), TINY)), -1, 1)
  },
})

export const dot = defineBuiltIn({
  name: 'dot',
  description: 'The dot product. Components that only one vector has are left out.',
  inputs: [
    { name: 'a', kind: 'vector', description: 'The first vector.' },
    { name: 'b', kind: 'vector', description: 'The second.' },
  ],
  options: {},
  examples: [{ a: AWAY_FROM_ZERO, b: [0.6, -0.8] }],
  lower: ({ a, b }, { read }) => apply('dot', ...alike(read(a), read(b))),
})

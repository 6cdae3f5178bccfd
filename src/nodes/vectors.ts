/** Building vectors and taking them apart. */
import { apply, construct, resize, swizzle } from '../compiler/build.ts'
import { defineNode } from '../graph/define.ts'

export const vector = defineNode({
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
  lower({ x, y, z, w }, { read }) {
    const components = w !== undefined ? [x, y, z ?? 0, w] : z !== undefined ? [x, y, z] : [x, y]
    return construct(...components.map((value) => read(value)))
  },
})

export const component = defineNode({
  name: 'component',
  description: 'One component of a vector. An axis that the vector lacks gives 0.',
  inputs: [{ name: 'source', kind: 'vector', description: 'The vector.' }],
  options: {
    axis: { default: 'x', choices: ['x', 'y', 'z', 'w'], description: 'Which component.' },
  },
  examples: [{ source: { type: 'position' }, axis: 'y' }],
  lower: ({ source, axis }, { read }) => swizzle(resize(read(source), 4), ['xyzw'.indexOf(axis)]),
})

export const length = defineNode({
  name: 'length',
  description: 'The length of a vector. Of the position, it is the distance from the origin.',
  inputs: [{ name: 'source', kind: 'vector', description: 'The vector.' }],
  options: {},
  examples: [{ source: { type: 'vector', x: { type: 'perlin' }, y: { type: 'simplex' } } }],
  lower: ({ source }, { read }) => apply('length', read(source)),
})

/** Nodes that read their source at another point. The picture moves the opposite way to the point. */
import sineCode from '../../shaders/sine.glsl'
import {
  add,
  apply,
  call,
  componentsOf,
  construct,
  div,
  mul,
  named,
  resize,
  sub,
} from '../compiler/build.ts'
import { type Expr, sizeOf } from '../compiler/program.ts'
import { defineNode } from '../graph/define.ts'
import type { Context, Scalar } from '../graph/field.ts'
import { kernel } from './kernel.ts'
import { sineOfTurns } from './reference/sine.ts'

const SOURCE = { name: 'source', kind: 'any', description: 'The field to read.' } as const

/** One value per axis of the point. Values for axes that it lacks are never read. */
function perAxis(values: Scalar[], { point, read }: Context): Expr {
  return construct(...values.slice(0, sizeOf(point.type)).map((value) => read(value)))
}

export const at = defineNode({
  name: 'at',
  description: "Reads a field at any point. The point's size picks 2D, 3D or 4D noise.",
  inputs: [SOURCE, { name: 'point', kind: 'vector', description: 'Where to read it.' }],
  options: {},
  examples: [
    { source: { type: 'simplex' }, point: { type: 'multiply', a: { type: 'position' }, b: 1.7 } },
  ],
  lower: ({ source, point }, { read }) => read(source, { point: read(point) }),
})

export const translate = defineNode({
  name: 'translate',
  description: 'Reads a field at the point plus an offset.',
  inputs: [SOURCE],
  options: {
    x: { default: 0, description: 'Added to x.' },
    y: { default: 0, description: 'Added to y.' },
    z: { default: 0, description: 'Added to z, if the point has one.' },
  },
  examples: [
    { source: { type: 'simplex' }, x: 10.25, y: -3, z: 0.5 },
    { source: { type: 'simplex' }, x: { type: 'time' } },
  ],
  lower: ({ source, x, y, z }, context) =>
    context.read(source, {
      point: named('moved', add(context.point, perAxis([x, y, z, 0], context))),
    }),
})

export const scale = defineNode({
  name: 'scale',
  description: 'Reads a field at the point times a factor. Factors above 1 make features smaller.',
  inputs: [SOURCE],
  options: {
    factor: { default: 1, description: 'Multiplies every axis.' },
    x: { default: 1, description: 'Multiplies x as well.' },
    y: { default: 1, description: 'Multiplies y as well.' },
    z: { default: 1, description: 'Multiplies z as well, if the point has one.' },
  },
  examples: [{ source: { type: 'simplex' }, factor: 1.3, x: 2, y: -0.5 }],
  lower({ source, factor, x, y, z }, context) {
    const factors = mul(perAxis([x, y, z, 1], context), context.read(factor))
    const { point, footprint } = context
    const most = componentsOf(apply('abs', factors)).reduce((a, b) => apply('max', a, b))
    return context.read(source, {
      point: named('scaled', mul(point, factors)),
      footprint: footprint && mul(footprint, most),
    })
  },
})

export const rotate = defineNode({
  name: 'rotate',
  description: 'Reads a field at the point turned about an axis through the origin.',
  inputs: [SOURCE],
  options: {
    angle: { default: 0, description: 'In degrees. About z, a positive angle turns x towards y.' },
    axis: {
      default: 'z',
      choices: ['x', 'y', 'z'],
      description: 'Turning a 2D point about x or y makes it 3D.',
    },
  },
  examples: [
    { source: { type: 'perlin' }, angle: 30 },
    { source: { type: 'simplex' }, angle: -50, axis: 'x' },
  ],
  lower({ source, angle, axis }, { point, read }) {
    const sine = kernel(sineCode, sineOfTurns)
    const turns = div(read(angle), 360)
    const sin = named('sine', call(sine, turns))
    const cos = named('cosine', call(sine, add(turns, 0.25)))
    const axes = componentsOf(axis === 'z' || point.type !== 'vec2' ? point : resize(point, 3))
    const [from, to] = { x: [1, 2], y: [2, 0], z: [0, 1] }[axis]
    const turned = [...axes]
    turned[from] = sub(mul(axes[from], cos), mul(axes[to], sin))
    turned[to] = add(mul(axes[from], sin), mul(axes[to], cos))
    return read(source, { point: named('turned', construct(...turned)) })
  },
})

export const warp = defineNode({
  name: 'warp',
  description: 'Pushes the point about by other fields, which bends and folds the source.',
  inputs: [
    SOURCE,
    { name: 'x', kind: 'scalar', description: 'The push along x.' },
    { name: 'y', kind: 'scalar', description: 'The push along y.' },
    {
      name: 'z',
      kind: 'scalar',
      optional: true,
      description: 'The push along z, if the point has one.',
    },
  ],
  options: { amount: { default: 1, description: 'Multiplies the push.' } },
  examples: [
    {
      source: { type: 'simplex' },
      x: { type: 'perlin', seed: 1 },
      y: { type: 'perlin', seed: 2 },
      amount: 0.5,
    },
  ],
  lower({ source, x, y, z = 0, amount }, context) {
    const push = mul(perAxis([x, y, z, 0], context), context.read(amount))
    return context.read(source, { point: named('warped', add(context.point, push)) })
  },
})

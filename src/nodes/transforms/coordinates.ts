/** Nodes that read their source at another point. The picture moves the opposite way to the point. */

import {
  add,
  apply,
  componentsOf,
  construct,
  div,
  isLiteral,
  literal,
  mul,
  named,
  resize,
  sub,
} from '../../compiler/build.ts'
import { type Expr, sizeOf } from '../../compiler/program.ts'
import { TINY } from '../../compiler/sentinels.ts'
import { defineBuiltIn } from '../../graph/define.ts'
import type { Context, Scalar, Value } from '../../graph/field.ts'
import { listOf } from '../../graph/lists.ts'
import { cosineAndSine } from '../shared/angles.ts'
import { cross } from '../shared/compass.ts'
import { foldedTo, shiftedTo } from '../shared/moves.ts'

export const READ = { name: 'source', kind: 'any', description: 'The field to read.' } as const

/** One value per axis of the point. Values for axes that it lacks are never read. */
function perAxis(values: Scalar[], { point, read }: Context): Expr {
  return construct(...values.slice(0, sizeOf(point.type)).map((value) => read(value)))
}

type LinearMap = (point: Expr) => Expr

/** Returns the columns of the map's matrix: the image of a unit step along each axis. */
function columnsOf(map: LinearMap, point: Expr): Expr[] {
  const axes = componentsOf(point)
  const origin = map(literal(axes.map(() => 0)))
  return axes.map((_, column) =>
    sub(map(literal(axes.map((_, axis) => +(axis === column)))), origin),
  )
}

/** Returns the largest factor by which the map stretches an axis. */
const stretchOf = (columns: Expr[]): Expr =>
  columns.map((column) => apply('length', column)).reduce((a, b) => apply('max', a, b))

/** Transforms a surface's unit normal, by the cofactor matrix of the map. */
function transformNormal(columns: Expr[], up: Expr): Expr | undefined {
  if (columns.length !== 3 || columns[0].type !== 'vec3') return up
  const turned = componentsOf(up)
    .map((part, axis) => mul(cross(columns[(axis + 1) % 3], columns[(axis + 2) % 3]), part))
    .reduce(add)
  return named('up', div(turned, apply('max', apply('length', turned), TINY)))
}

/** Reads the source at `map` of the point. The map must be linear, apart from a shift. */
export function readMapped(source: Value, context: Context, map: LinearMap, remedy: string): Expr {
  const { point, footprint, wrap, read } = context
  const columns = columnsOf(map, point)
  const matrix = columns.every(isLiteral)
    ? columns[0].data.map((_, row) => columns.map(({ data }) => data[row]))
    : undefined
  return read(source, {
    wrap,
    ...wrap?.through(context, matrix, matrix ? remedy : 'Give it plain numbers'),
    point: named('mapped', map(point)),
    up: context.up && transformNormal(columns, context.up),
    footprint: footprint && mul(footprint, stretchOf(columns)),
  })
}

export const at = defineBuiltIn({
  name: 'at',
  description: "Reads a field at any point. The point's size picks 2D, 3D or 4D noise.",
  inputs: [READ, { name: 'point', kind: 'vector', description: 'Where to read it.' }],
  options: {},
  examples: [
    { source: { type: 'simplex' }, point: { type: 'multiply', a: { type: 'position' }, b: 1.7 } },
  ],
  moves: 'far',
  lower: ({ source, point }, context) =>
    context.read(source, foldedTo(context.read(point), context)),
})

export const translate = defineBuiltIn({
  name: 'translate',
  description: 'Reads a field at the point plus an offset.',
  hints: { words: 'move offset transform' },
  inputs: [READ],
  options: {
    x: { default: 0, description: 'Added to x.', hints: { span: [-4, 4] } },
    y: { default: 0, description: 'Added to y.', hints: { span: [-4, 4] } },
    z: { default: 0, description: 'Added to z, if the point has one.', hints: { isRare: true } },
  },
  examples: [
    { source: { type: 'simplex' }, x: 10.25, y: -3, z: 0.5 },
    { source: { type: 'simplex' }, x: { type: 'time' } },
  ],
  moves: 'far',
  lower: ({ source, x, y, z }, context) =>
    context.read(
      source,
      shiftedTo(named('moved', add(context.point, perAxis([x, y, z, 0], context))), context),
    ),
})

export const scale = defineBuiltIn({
  name: 'scale',
  description: 'Reads a field at the point times a factor. Factors above 1 make features smaller.',
  inputs: [READ],
  options: {
    factor: {
      default: 1,
      description: 'Multiplies every axis.',
      hints: { span: [0.02, 50], isLogarithmic: true },
    },
    x: {
      default: 1,
      description: 'Multiplies x as well.',
      hints: { span: [0.1, 10], isLogarithmic: true },
    },
    y: {
      default: 1,
      description: 'Multiplies y as well.',
      hints: { span: [0.1, 10], isLogarithmic: true },
    },
    z: {
      default: 1,
      description: 'Multiplies z as well, if the point has one.',
      hints: { span: [0.1, 10], isLogarithmic: true, isRare: true },
    },
  },
  examples: [{ source: { type: 'simplex' }, factor: 1.3, x: 2, y: -0.5 }],
  cells: ({ source, factor, x, y, z }, { coarsest, steady, point }) => {
    const axes = [x, y, z, 1]
      .slice(0, sizeOf(point.type))
      .map((axisFactor) => steady(axisFactor) ?? literal(1))
    return mul(mul(steady(factor) ?? 1, stretchOf(axes)), coarsest(source) ?? 1)
  },
  moves: 'far',
  lower({ source, factor, x, y, z }, context) {
    const factors = mul(perAxis([x, y, z, 1], context), context.read(factor))
    return readMapped(source, context, (point) => mul(point, factors), 'Make it whole')
  },
})

export const rotate = defineBuiltIn({
  name: 'rotate',
  description: 'Reads a field at the point turned about an axis through the origin.',
  inputs: [READ],
  options: {
    angle: {
      default: 0,
      description: 'In degrees. About z, a positive angle turns x towards y.',
      hints: { span: [-180, 180] },
    },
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
  moves: 'far',
  lower({ source, angle, axis }, context) {
    const [cos, sin] = cosineAndSine(context.read(angle))
    const [from, to] = { x: [1, 2], y: [2, 0], z: [0, 1] }[axis]
    function turn(point: Expr): Expr {
      const axes = componentsOf(axis === 'z' || point.type !== 'vec2' ? point : resize(point, 3))
      const [a, b] = [axes[from], axes[to]]
      return construct(
        ...axes.with(from, sub(mul(a, cos), mul(b, sin))).with(to, add(mul(a, sin), mul(b, cos))),
      )
    }
    return readMapped(
      source,
      context,
      turn,
      `Make its angle ${Math.round(Number(angle) / 90) * 90}`,
    )
  },
})

function affineMap(matrix: readonly number[]): LinearMap {
  const size = matrix.length === 6 ? 2 : 3
  const rows = Array.from({ length: size }, (_, row) =>
    matrix.slice(row * (size + 1), (row + 1) * (size + 1)),
  )
  return (point) => {
    const mapped = rows.map((row) =>
      add(apply('dot', resize(point, size), literal(row.slice(0, size))), row[size]),
    )
    return construct(...mapped, ...componentsOf(point).slice(size))
  }
}

export const affine = defineBuiltIn({
  name: 'affine',
  description: 'Reads a field at a matrix times the point, plus an offset.',
  inputs: [READ],
  options: {
    matrix: {
      default: [1, 0, 0, 0, 1, 0] as readonly number[],
      data: listOf({ number: 'number' }, 6, 12),
      description:
        'Row by row, each ending in its offset: 6 numbers for x and y, or 12 for x, y and z.',
    },
  },
  examples: [
    { source: { type: 'simplex' }, matrix: [1, 0.7, 0.3, -0.2, 0.6, 5] },
    { source: { type: 'perlin' }, matrix: [1, 0.5, 0, 0, 0, 1, 0.5, 1, 0.5, 0, 1, 2] },
  ],
  check: ({ matrix }) =>
    matrix.length % 6 ? `matrix has ${matrix.length} numbers. Give 6 or 12.` : undefined,
  cells({ source, matrix }, { coarsest, point }) {
    const inner = coarsest(source)
    return inner && mul(inner, stretchOf(columnsOf(affineMap(matrix), point)))
  },
  moves: 'far',
  lower: ({ source, matrix }, context) =>
    readMapped(source, context, affineMap(matrix), 'Make its matrix whole'),
})

export const warp = defineBuiltIn({
  name: 'warp',
  description: 'Pushes the point about by other fields, which bends and folds the source.',
  hints: { words: 'distort domain displace' },
  inputs: [
    READ,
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
  moves: 'near',
  lower({ source, x, y, z = 0, amount }, context) {
    const push = mul(perAxis([x, y, z, 0], context), context.read(amount))
    return context.read(source, shiftedTo(named('warped', add(context.point, push)), context))
  },
})

export const displace = defineBuiltIn({
  name: 'displace',
  description: 'Pushes the point about by a vector field, such as a gradient.',
  inputs: [READ, { name: 'push', kind: 'vector', description: 'The push along each axis.' }],
  options: { amount: { default: 1, description: 'Multiplies the push.' } },
  examples: [
    {
      source: { type: 'simplex' },
      push: { type: 'gradient', source: { type: 'perlin' } },
      amount: 0.15,
    },
  ],
  moves: 'near',
  lower({ source, push, amount }, context) {
    const { point, read } = context
    const moved = add(point, mul(resize(read(push), sizeOf(point.type)), read(amount)))
    return read(source, shiftedTo(named('displaced', moved), context))
  },
})

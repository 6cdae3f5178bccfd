/** Slopes: exact ones by differentiating the program, or differences between neighbours. */

import {
  add,
  apply,
  call,
  componentsOf,
  construct,
  div,
  literal,
  mul,
  named,
  sub,
} from '../../compiler/build.ts'
import { differentiate } from '../../compiler/differentiate.ts'
import { type Expr, sizeOf } from '../../compiler/program.ts'
import { defineBuiltIn } from '../../graph/define.ts'
import {
  type Changes,
  type Context,
  type Field,
  isNode,
  type NodeType,
  type Scalar,
} from '../../graph/field.ts'
import { groundOf } from '../../graph/ground.ts'
import { cosineAndSine } from '../shared/angles.ts'
import { compassOf } from '../shared/compass.ts'
import { shiftedTo } from '../shared/moves.ts'

export const SOURCE = { name: 'source', kind: 'scalar', description: 'The heights.' } as const
/** A source for the examples of nodes that take heights. */
export const HILLS = { type: 'fbm', source: { type: 'perlin' }, octaves: 3, persistence: 0.35 }

export const METHOD = {
  method: {
    default: 'exact',
    choices: ['exact', 'central', 'forward'],
    description:
      'Differences between neighbours also see steps, and smooth what is finer than their spacing.',
    hints: { isRare: true },
  },
  spacing: {
    default: 0.01,
    min: 1e-12,
    description:
      'The distance to a neighbour, for differences. Over georeferenced land it is in metres, and by default one sample.',
    hints: { span: [0.001, 100], isLogarithmic: true, isRare: true },
  },
} as const

export const HEIGHT = {
  default: 1,
  description: 'Multiplies the heights.',
  hints: { span: [0.01, 100], isLogarithmic: true },
} as const

interface SlopeArgs {
  readonly source: Scalar
  readonly method: (typeof METHOD.method.choices)[number]
  readonly spacing: Scalar
}

const axesOf = ({ point }: Context): number[] => [0, 1, 2].slice(0, sizeOf(point.type))

/** Returns a vector of the exact slope along each of up to three axes, followed by the value. */
export function slopesOf(source: Scalar, context: Context, changes?: Changes): Expr {
  const axes = axesOf(context)
  if (typeof source === 'number') return literal([...axes.map(() => 0), source])
  const [fn, ...args] = context.asFunction(source, changes)
  return named('sloped', call(differentiate(fn, axes), ...args))
}

/** The `exactSlopes` of a record whose options include `METHOD`. */
export const exactSlopes: NodeType['exactSlopes'] = ({ source, method }, context) =>
  method === 'exact' && isNode(source)
    ? [context.read(source as Field), slopesOf(source as Field, context)]
    : undefined

/** Returns the rise per unit of the point along each axis, followed by the value. */
function slopesInUnits({ source, method, spacing }: SlopeArgs, context: Context): Expr[] {
  if (method === 'exact') return componentsOf(slopesOf(source, context))
  const { point, read } = context
  const ground = groundOf(source)
  const length = read(ground && spacing === METHOD.spacing.default ? ground.resolution : spacing)
  const stepAlong = (axis: number): Expr => div(length, ground?.metres[axis] ?? 1)
  const beside = (axis: number, sign: number): Expr => {
    const unit = literal(componentsOf(point).map((_, index) => (index === axis ? sign : 0)))
    return read(source, shiftedTo(add(point, mul(unit, stepAlong(axis))), context))
  }
  const slopes = axesOf(context).map((axis) =>
    method === 'central'
      ? div(sub(beside(axis, 1), beside(axis, -1)), mul(stepAlong(axis), 2))
      : div(sub(beside(axis, 1), read(source)), stepAlong(axis)),
  )
  return [...slopes, read(source)]
}

/** Returns the slopes and the value. Over georeferenced land, a slope is the rise per metre. */
function slopesBy(args: SlopeArgs, context: Context): Expr[] {
  const metres: readonly number[] = groundOf(args.source)?.metres ?? []
  return slopesInUnits(args, context).map((slope, axis) => div(slope, metres[axis] ?? 1))
}

/** Returns the two slopes along the surface: x and y on a plane, east and south on a sphere. */
export function groundSlopes(args: SlopeArgs, context: Context): Expr[] {
  const slopes = slopesBy(args, context)
  const inSpace = (direction: Expr): Expr =>
    apply('dot', construct(...slopes.slice(0, 3)), direction)
  return compassOf(context)?.map(inSpace) ?? slopes.slice(0, 2)
}

const FRAME = {
  default: 'axes',
  choices: ['axes', 'surface'],
  description:
    'With surface, x is east and y is south on a sphere or a cylinder. On a plane they are alike.',
  hints: { isRare: true },
} as const

function normalOf(
  args: SlopeArgs & { readonly height: Scalar; readonly frame: string },
  context: Context,
): Expr {
  const [x, y] = (args.frame === 'surface' ? groundSlopes : slopesBy)(args, context)
  const up = named(
    'up',
    construct(mul(construct(x, y), apply('neg', context.read(args.height))), 1),
  )
  return apply('clamp', div(up, apply('length', up)), -1, 1)
}

export const gradient = defineBuiltIn({
  name: 'gradient',
  description: 'The slope along x, y and, if the point has it, z.',
  inputs: [SOURCE],
  options: {
    ...METHOD,
    withValue: {
      default: false,
      description: 'Adds the value as a last component, at almost no cost.',
    },
  },
  kind: 'vector',
  examples: [
    { source: HILLS },
    { source: { type: 'simplex' }, withValue: true },
    { source: HILLS, method: 'central', spacing: 0.1 },
  ],
  jumps: 'The slope jumps at a crease.',
  moves: 'near',
  exactSlopes,
  unit: () => 'ratio',
  lower: (args, context) =>
    construct(...slopesBy(args, context).slice(0, args.withValue ? undefined : -1)),
})

export const normal = defineBuiltIn({
  name: 'normal',
  description: 'The unit normal of the surface z = height × source(x, y).',
  hints: { words: 'normalmap bump' },
  inputs: [SOURCE],
  options: { height: HEIGHT, ...METHOD, frame: FRAME },
  kind: 'vector',
  examples: [
    { source: HILLS, height: 0.5 },
    { source: HILLS, method: 'forward', spacing: 0.1 },
  ],
  jumps: 'It jumps at a crease.',
  moves: 'near',
  exactSlopes,
  unit: () => 'ratio',
  lower: normalOf,
})

export const hillshade = defineBuiltIn({
  name: 'hillshade',
  description:
    'How brightly a distant light falls on the surface, from 0 to 1. It casts no shadows.',
  hints: { words: 'light shading relief', isMask: true },
  inputs: [SOURCE],
  options: {
    azimuth: {
      default: 225,
      description: 'Where the light is, in degrees from x towards y. 225 is top left in a picture.',
      hints: { span: [0, 360] },
    },
    elevation: {
      default: 45,
      description: 'Its height above the plane, in degrees.',
      hints: { span: [0, 90] },
    },
    height: HEIGHT,
    ...METHOD,
    frame: FRAME,
  },
  examples: [{ source: HILLS, height: 0.5 }],
  jumps: 'It jumps at a crease.',
  moves: 'near',
  exactSlopes,
  unit: () => 'ratio',
  lower(args, context) {
    const around = construct(...cosineAndSine(context.read(args.azimuth)))
    const [horizontal, up] = cosineAndSine(context.read(args.elevation))
    const light = named('light', construct(mul(around, horizontal), up))
    return apply('clamp', apply('dot', normalOf(args, context), light), 0, 1)
  },
})

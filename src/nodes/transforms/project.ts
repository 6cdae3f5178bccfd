/** The `project` node, which reads a 3D field on a sphere, cylinder or plane as a flat map. */
import {
  apply,
  componentsOf,
  construct,
  div,
  literal,
  mul,
  named,
  resize,
} from '../../compiler/build.ts'
import type { Expr } from '../../compiler/program.ts'
import { defineBuiltIn } from '../../graph/define.ts'
import type { Context, Move, Scalar } from '../../graph/field.ts'
import { bentTo } from '../shared/moves.ts'
import { READ, readMapped } from './coordinates.ts'
import { type Curved, onSurface } from './surfaces/points.ts'

/**
 * Returns the length on the surface of one map unit. That is a degree, except on cube faces, whose
 * names have two letters.
 */
const unitOn = (surface: string, radius: Expr): Expr =>
  mul(apply('abs', radius), surface.length > 2 ? Math.PI / 180 : 1)

/** Returns the move from a point of the map to the surface, with the surface's normal as `up`. */
export function moveOnto(surface: Curved, radius: Scalar, context: Context): Move & { up: Expr } {
  const size = context.read(radius)
  const point = named('onSurface', onSurface(surface, resize(context.point, 2), size))
  const up = div(
    surface === 'cylinder' ? mul(point, literal([1, 0, 1])) : point,
    apply('abs', size),
  )
  return { ...bentTo(point, context, unitOn(surface, size)), up }
}

export const PROJECTION = {
  surface: {
    default: 'sphere',
    choices: ['sphere', 'cylinder', 'plane', 'px', 'nx', 'py', 'ny', 'pz', 'nz', 'mercator'],
    description:
      "The point is (longitude, latitude) or (angle, height), in degrees; (x, z); from −1 to 1 on a face of a GL cube map; or a web map's, from −180 to 180.",
  },
  radius: {
    default: 1,
    description: 'Of the sphere or the cylinder. A field here is only float32.',
    hints: { span: [0.1, 100], isLogarithmic: true },
  },
} as const

export const project = defineBuiltIn({
  name: 'project',
  description: 'Lays a surface through a 3D field out flat. The axis of each surface is y.',
  hints: { words: 'sphere planet globe' },
  inputs: [READ],
  options: PROJECTION,
  examples: [
    { source: { type: 'simplex' }, radius: 9 },
    { source: { type: 'simplex' }, surface: 'cylinder', radius: 2 },
    { source: { type: 'perlin' }, surface: 'plane' },
    { source: { type: 'perlin' }, surface: 'ny', radius: 3 },
    { source: { type: 'simplex' }, surface: 'mercator', radius: 9.5 },
  ],
  cells: ({ source, surface, radius }, { coarsest, steady }) => {
    const inner = coarsest(source)
    const size = steady(radius)
    return inner && size && surface !== 'plane' ? mul(inner, unitOn(surface, size)) : inner
  },
  moves: 'far',
  lower({ source, surface, radius }, context) {
    if (surface === 'plane') {
      return readMapped(
        source,
        context,
        (p) => construct(componentsOf(p)[0], 0, componentsOf(p)[1]),
        '',
      )
    }
    return context.read(source, moveOnto(surface, radius, context))
  },
})

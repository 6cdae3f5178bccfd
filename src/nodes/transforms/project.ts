import { apply, componentsOf, construct, div, literal, mul, named } from '../../compiler/build.ts'
import type { Expr } from '../../compiler/program.ts'
import { defineBuiltIn } from '../../graph/define.ts'
import { cosineAndSine } from '../shared/angles.ts'
import { bentTo } from '../shared/moves.ts'
import { READ, readMapped } from './maps.ts'

function around(surface: 'sphere' | 'cylinder', angle: Expr, up: Expr, radius: Expr): Expr {
  const [cos, sin] = cosineAndSine(angle)
  const [across, height] =
    surface === 'sphere' ? cosineAndSine(up).map((x) => mul(x, radius)) : [radius, up]
  return construct(mul(across, cos), height, mul(across, sin))
}

function throughFace(face: `${'p' | 'n'}${'x' | 'y' | 'z'}`, u: Expr, v: Expr, radius: Expr): Expr {
  const [left, up] = [apply('neg', u), apply('neg', v)]
  const directions = {
    px: [1, up, left],
    nx: [-1, up, u],
    py: [u, 1, v],
    ny: [u, -1, up],
    pz: [u, up, 1],
    nz: [left, up, -1],
  }
  const direction = named('direction', construct(...directions[face]))
  return mul(direction, div(radius, apply('length', direction)))
}

const isRound = (surface: string): surface is 'sphere' | 'cylinder' =>
  surface === 'sphere' || surface === 'cylinder'

/** The length on a surface of one unit of the point, which may be a degree. */
const unitOn = (surface: string, radius: Expr): Expr =>
  mul(apply('abs', radius), isRound(surface) ? Math.PI / 180 : 1)

export const project = defineBuiltIn({
  name: 'project',
  description: 'Lays a surface through a 3D field out flat. The axis of each surface is y.',
  inputs: [READ],
  options: {
    surface: {
      default: 'sphere',
      choices: ['sphere', 'cylinder', 'plane', 'px', 'nx', 'py', 'ny', 'pz', 'nz'],
      description:
        'The point is (longitude, latitude) or (angle, height), in degrees; (x, z); or, from −1 to 1, on a face of a GL cube map.',
    },
    radius: { default: 1, description: 'Of the sphere or the cylinder.' },
  },
  examples: [
    { source: { type: 'simplex' }, radius: 9 },
    { source: { type: 'simplex' }, surface: 'cylinder', radius: 2 },
    { source: { type: 'perlin' }, surface: 'plane' },
    { source: { type: 'perlin' }, surface: 'ny', radius: 3 },
  ],
  inexact:
    'Off a plane the point is float32, so it is exact only up to a radius of about 10 cells.',
  cells: ({ source, surface, radius }, { coarsest, steady }) => {
    const [inner, size] = [coarsest(source), steady(radius)]
    return inner && size && surface !== 'plane' ? mul(inner, unitOn(surface, size)) : inner
  },
  lower({ source, surface, radius }, context) {
    const { point, read } = context
    if (surface === 'plane') {
      return readMapped(
        source,
        context,
        (p) => construct(componentsOf(p)[0], 0, componentsOf(p)[1]),
        '',
      )
    }
    const [u, v] = componentsOf(point)
    const size = read(radius)
    const onSurface = isRound(surface)
      ? around(surface, u, v, size)
      : throughFace(surface, u, v, size)
    const up = div(
      surface === 'cylinder' ? mul(onSurface, literal([1, 0, 1])) : onSurface,
      apply('abs', size),
    )
    return read(source, {
      ...bentTo(named('onSurface', onSurface), context, unitOn(surface, size)),
      up,
    })
  },
})

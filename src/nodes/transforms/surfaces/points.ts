/**
 * Maps a 2D point onto each curved surface. `steps.ts` does so for a small offset from an anchor.
 */
import {
  add,
  apply,
  argument,
  call,
  componentsOf,
  construct,
  div,
  mul,
  named,
  sub,
} from '../../../compiler/build.ts'
import type { Expr, Fn, SplitRule } from '../../../compiler/program.ts'
import { cosineAndSine } from '../../shared/angles.ts'
import { type Face, growthOf, onFace, splitOn } from './steps.ts'
import { splitByTangent } from './tangents.ts'

/**
 * A curved surface. Only the cube faces have two-letter names, which is how the code tells them
 * apart.
 */
export type Curved = 'sphere' | 'cylinder' | 'mercator' | Face

/** Returns the distance from the surface's axis and the height along it, for the map's y. */
function profileOf(surface: Curved, up: Expr, radius: Expr): Expr[] {
  if (surface === 'cylinder') return [radius, up]
  if (surface === 'sphere') return cosineAndSine(up).map((x) => mul(x, radius))
  const growth = named('growth', growthOf(up))
  const share = named('share', div(2, add(mul(growth, growth), 1)))
  return [apply('min', mul(growth, share), 1), sub(1, share)].map((x) => mul(x, radius))
}

function pointOn(surface: Curved, point: Expr, radius: Expr): Expr {
  const [u, v] = componentsOf(point)
  if (surface.length === 2) {
    const direction = named('direction', onFace(surface as Face, u, v, 1))
    return mul(direction, div(radius, apply('length', direction)))
  }
  const [cos, sin] = cosineAndSine(u)
  const [across, height] = profileOf(surface, v, radius)
  return construct(mul(across, cos), height, mul(across, sin))
}

/** Bounds on each mapping's first four derivatives, for a radius of 1, with a margin. */
const BENDS = {
  face: [1, 1.5, 4, 14],
  sphere: [1, 1.5, 2, 3],
  mercator: [1, 1.5, 3, 8],
  cylinder: [1, 1.1, 1.1, 1.1],
}

/** Returns those bounds per map unit, for a given radius. */
export function bendsOf(surface: Curved, radius: number): number[] {
  if (surface.length === 2) return BENDS.face.map((bend) => bend * radius)
  const [first, ...others] = BENDS[surface as keyof typeof BENDS].map(
    (bend, order) => bend * radius * (Math.PI / 180) ** (order + 1),
  )
  // A cylinder's height does not follow its radius.
  return [surface === 'cylinder' ? Math.max(first, 1) : first, ...others]
}

const functions = new Map<Curved, Fn>()

const split: SplitRule = (callee, args, load, usual) => {
  const [surface] = [...functions].find(([, fn]) => fn === callee) ?? []
  return surface ? splitOn(surface, callee, args, load) : splitByTangent(callee, args, load, usual)
}

/**
 * Returns the 3D point on the surface. It is built as a call, since anchoring looks for a
 * `SplitRule` on the program's functions.
 */
export function onSurface(surface: Curved, point: Expr, radius: Expr): Expr {
  if (!functions.has(surface)) {
    const params = [argument('vec2', 'p'), argument('float', 'radius')]
    const result = pointOn(surface, params[0], params[1])
    functions.set(surface, {
      name: `on ${surface}`,
      params,
      result,
      split,
      bends: (radius) => bendsOf(surface, radius),
    })
  }
  return call(functions.get(surface) as Fn, point, radius)
}

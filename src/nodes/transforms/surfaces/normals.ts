/**
 * The normal map of terrain on a curved surface. Only bakes use this node; graph files never hold
 * it.
 */
import {
  apply,
  componentsOf,
  construct,
  div,
  literal,
  mul,
  named,
  resize,
  sub,
} from '../../../compiler/build.ts'
import type { Expr } from '../../../compiler/program.ts'
import { defineBuiltIn } from '../../../graph/define.ts'
import { SOURCE, slopesOf } from '../../filters/gradient.ts'
import { cosineAndSine } from '../../shared/angles.ts'
import { moveOnto, PROJECTION } from '../project.ts'
import type { Curved } from './points.ts'
import { type Face, onFace } from './steps.ts'

const unit = (vector: Expr): Expr => div(vector, apply('length', vector))
const withoutComponent = (vector: Expr, direction: Expr): Expr =>
  sub(vector, mul(direction, apply('dot', vector, direction)))

/** Returns orthonormal tangents along the map's x and y. At a pole they follow the longitude. */
function tangentsOn(surface: Curved, point: Expr, up: Expr): Expr[] {
  if (surface.length === 2) {
    const one = literal(1)
    const nought = literal(0)
    const across = named(
      'across',
      unit(withoutComponent(onFace(surface as Face, one, nought, 0), up)),
    )
    return [
      across,
      unit(withoutComponent(withoutComponent(onFace(surface as Face, nought, one, 0), up), across)),
    ]
  }
  const [cos, sin] = cosineAndSine(componentsOf(point)[0])
  const [x, y, z] = componentsOf(up)
  const fall = apply('neg', y)
  return [
    construct(apply('neg', sin), 0, cos),
    construct(mul(fall, cos), apply('length', construct(x, z)), mul(fall, sin)),
  ]
}

export const surfaceNormal = defineBuiltIn({
  name: 'surfaceNormal',
  description: "The unit normal, along the map's x, its y and up; or along the axes of space.",
  inputs: [SOURCE],
  options: { ...PROJECTION, inSpace: { default: false, description: 'Along the axes of space.' } },
  kind: 'vector',
  examples: [],
  jumps: 'It jumps at a crease.',
  moves: 'far',
  lower({ source, surface, radius, inSpace }, context) {
    const move = moveOnto(surface as Curved, radius, context)
    const slope = resize(slopesOf(source, { ...context, ...move }, move), 3)
    const normal = named('normal', unit(sub(move.up, withoutComponent(slope, move.up))))
    const frame = [...tangentsOn(surface as Curved, context.point, move.up), move.up]
    const parts = inSpace
      ? normal
      : construct(...frame.map((direction) => apply('dot', normal, direction)))
    return apply('clamp', parts, -1, 1)
  },
})

/** Nodes that fold the plane onto a part of itself. */

import {
  add,
  apply,
  componentsOf,
  construct,
  div,
  literal,
  mul,
  named,
  resize,
  sub,
} from '../../compiler/build.ts'
import { sizeOf } from '../../compiler/program.ts'
import { defineBuiltIn } from '../../graph/define.ts'
import { listOf } from '../../graph/lists.ts'
import { bentTo, foldedTo, shiftedTo } from '../shared/moves.ts'
import { READ } from './coordinates.ts'

const LENGTH = { default: 1, min: 0, fixed: true } as const

export const repeat = defineBuiltIn({
  name: 'repeat',
  description:
    'Lays the part of a field next to the origin out as tiles. For tiles with no seam, see tileable.',
  inputs: [READ],
  options: {
    x: { ...LENGTH, description: "A tile's width. 0 leaves the axis alone." },
    y: { ...LENGTH, description: 'Its height.' },
    z: { ...LENGTH, default: 0, description: 'Its depth.' },
  },
  examples: [{ source: { type: 'simplex' }, x: 1.3, y: 0.9 }],
  jumps: 'Each tile starts afresh.',
  inexact: 'A place in a tile is float32, so it is exact only for tiles up to about 20 cells wide.',
  moves: 'far',
  lower({ source, x, y, z }, context) {
    const { point, wrap, read } = context
    const lengths = [x, y, z, 0]
    wrap?.fit(context, lengths)
    const axes = componentsOf(point).map((coordinate, axis) =>
      lengths[axis] ? apply('mod', coordinate, lengths[axis]) : coordinate,
    )
    return read(source, foldedTo(named('inTile', construct(...axes)), context))
  },
})

export const pixelate = defineBuiltIn({
  name: 'pixelate',
  description: 'Gives each square of a grid the value at its middle.',
  inputs: [READ],
  options: {
    size: {
      default: 1,
      min: 1e-12,
      description: "A square's side.",
      hints: { span: [0.01, 10], isLogarithmic: true },
    },
  },
  examples: [{ source: { type: 'perlin' }, size: 0.25 }],
  jumps: 'Each square has one value.',
  moves: 'near',
  lower({ source, size }, context) {
    const { point, wrap, read } = context
    wrap?.fit(
      context,
      componentsOf(point).map(() => (typeof size === 'number' ? size : 0)),
    )
    return read(
      source,
      shiftedTo(
        named('middle', mul(add(apply('floor', div(point, read(size))), 0.5), read(size))),
        context,
      ),
    )
  },
})

export const reflect = defineBuiltIn({
  name: 'reflect',
  description: 'Mirrors a field in a line. Looking along x, the side of greater y is kept.',
  inputs: [READ],
  options: {
    line: {
      default: [0, 0, 1, 0] as readonly number[],
      data: listOf({ number: 'number' }, 4, 4),
      description: 'Two points on it: x1, y1, x2, y2.',
    },
  },
  examples: [{ source: { type: 'simplex' }, line: [0, 0.3, -1, 1] }],
  moves: 'far',
  lower({ source, line: [x1, y1, x2, y2] }, context) {
    const { point, read } = context
    const size = sizeOf(point.type)
    const length = Math.hypot(x2 - x1, y2 - y1) || 1
    const inwards = resize(literal([(y1 - y2) / length, (x2 - x1) / length]), size)
    const side = named('side', apply('dot', sub(point, resize(literal([x1, y1]), size)), inwards))
    // Use length rather than abs, since it stays exact far from the origin.
    return read(
      source,
      bentTo(
        named('mirrored', add(point, mul(inwards, sub(apply('length', side), side)))),
        context,
        1,
      ),
    )
  },
})

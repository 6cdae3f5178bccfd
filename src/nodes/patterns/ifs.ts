/**
 * The `ifs` node. A point belongs to an iterated function system if some chain of inverse maps
 * keeps it inside the rectangle. The shader looks for such a chain by depth-first search.
 */
import {
  add,
  apply,
  componentsOf,
  construct,
  div,
  literal,
  mul,
  named,
  sub,
  swizzle,
} from '../../compiler/build.ts'
import { OpenLoop, resultOf } from '../../compiler/loops.ts'
import type { Expr } from '../../compiler/program.ts'
import { defineBuiltIn } from '../../graph/define.ts'
import { listOf } from '../../graph/lists.ts'
import { FLOAT32_ROWS, rowReader } from '../shared/rows.ts'
import { flatPoint } from './figures.ts'

type Matrix = readonly number[]

/**
 * A shader has no stack, so the search path is packed as digits into the four floats of a vector. A
 * float32 holds this many bits exactly.
 */
const BITS_PER_FLOAT = 24

const determinant = ([a, b, , d, e]: Matrix): number => a * e - b * d

function inverse(matrix: Matrix): number[] {
  const [a, b, c, d, e, f] = matrix
  return [e, -b, b * f - e * c, -d, a, d * c - a * f].map((x) => x / determinant(matrix))
}

/** Reorders a matrix for the shader: the 2×2 part, and then the offset. */
const asRow = ([a, b, c, d, e, f]: Matrix): number[] => [a, b, d, e, c, f]

const mapped = ([linear, offset]: Expr[], point: Expr): Expr =>
  add(
    construct(
      apply('dot', swizzle(linear, [0, 1]), point),
      apply('dot', swizzle(linear, [2, 3]), point),
    ),
    offset,
  )

const bitsFor = (maps: readonly Matrix[]): number => Math.max(1, Math.ceil(Math.log2(maps.length)))
const maxDepth = (maps: readonly Matrix[]): number => 4 * Math.floor(BITS_PER_FLOAT / bitsFor(maps))

const SIERPINSKI: readonly Matrix[] = [
  [0.5, 0, 0, 0, 0.5, 0],
  [0.5, 0, 0.5, 0, 0.5, 0],
  [0.5, 0, 0.25, 0, 0.5, 0.5],
]

export const ifs = defineBuiltIn({
  name: 'ifs',
  description:
    'An iterated function system: 1 where some chain of its maps brings a rectangle, and −1 elsewhere.',
  inputs: [],
  options: {
    maps: {
      default: SIERPINSKI,
      data: listOf(
        { a: 'number', b: 'number', c: 'number', d: 'number', e: 'number', f: 'number' },
        1,
        64,
      ),
      description: 'Each shrinks (x, y) to (ax + by + c, dx + ey + f).',
    },
    width: { default: 1, description: 'Of the rectangle, which has a corner at the origin.' },
    height: { default: 1, description: 'Of the rectangle.' },
    depth: {
      default: 6,
      min: 1,
      max: 96,
      whole: true,
      fixed: true,
      description: 'How many maps make a chain.',
    },
    detail: {
      default: 0,
      min: 0,
      max: 1,
      description:
        'A chain that has shrunk areas to this share ends early, which suits uneven maps.',
      hints: { isRare: true },
    },
    steps: {
      default: 1000,
      min: 1,
      max: 5000,
      whole: true,
      fixed: true,
      description: 'The most maps that are tried. A point still undecided is outside.',
      hints: { isRare: true },
    },
  },
  examples: [
    {
      maps: [
        [0.5, 0, 0, 0, 0.5, 0],
        [0.5, 0, 1, 0, 0.5, 0],
        [0.5, 0, 0.5, 0, 0.5, 1],
      ],
      width: 2,
      height: 2,
      depth: 3,
      steps: 40,
    },
  ],
  jumps: 'Inside and outside meet at once.',
  inexact: FLOAT32_ROWS,
  check({ maps, depth }) {
    const flat = maps.findIndex((map) => Math.abs(determinant(map)) < 1e-6)
    if (flat >= 0)
      return `map ${flat + 1} flattens the plane, and so cannot be undone. Give it some width.`
    return depth > maxDepth(maps)
      ? `with ${maps.length} maps, depth may be ${maxDepth(maps)} at most, not ${depth}.`
      : undefined
  },
  lower({ maps, width, height, depth, detail, steps }, context) {
    const { read, label } = context
    const base = 2 ** bitsFor(maps)
    // The place value of the highest digit in each float of the path.
    const topPlace = base ** (maxDepth(maps) / 4 - 1)
    // The inverse maps descend; the forward maps after them backtrack.
    const rowOf = rowReader('maps', [...maps.map(inverse), ...maps].map(asRow))
    const size = construct(read(width), read(height))
    const loop = new OpenLoop({ limit: steps, owner: label, isLocal: true })
    const point = loop.state(flatPoint(context), 'point')
    const path = loop.state(literal([0, 0, 0, 0]), 'path')
    const [chainLength, next] = ['level', 'next'].map((name) => loop.state(literal(0), name))
    const area = loop.state(literal(1), 'area')
    // 0 while undecided, 1 for inside, and −1 once every chain has failed.
    const verdict = loop.state(literal(0), 'verdict', [1])

    // When no map is left to try, backtrack: undo the last map, and try its successor next.
    const isBacktracking = named('isBack', apply('less', maps.length - 0.5, next))
    const lowest = named('lowest', apply('mod', path, base))
    const last = swizzle(lowest, [0])
    const row = rowOf(apply('select', isBacktracking, add(last, maps.length), next))
    const moved = named('moved', mapped(row, point))
    const [a, b, d, e] = componentsOf(row[0])
    const movedArea = div(area, apply('abs', sub(mul(a, e), mul(b, d))))
    const margin = componentsOf(apply('min', moved, sub(size, moved))).reduce((x, y) =>
      apply('min', x, y),
    )
    const isInside = named('isInside', apply('less', 0, margin))
    // Push or pop one digit, carrying between the four floats.
    const highest = named('highest', apply('floor', div(path, topPlace)))
    const pushed = add(
      mul(sub(path, mul(highest, topPlace)), base),
      construct(next, swizzle(highest, [0, 1, 2])),
    )
    const popped = add(
      div(sub(path, lowest), base),
      mul(construct(swizzle(lowest, [1, 2, 3]), 0), topPlace),
    )
    // A chain succeeds at the full depth, or once its area has shrunk to `detail`.
    const isDeep = apply(
      'max',
      apply('step', depth - 1, chainLength),
      apply('step', movedArea, read(detail)),
    )

    const advance = (state: Expr, back: Expr, forward: Expr, stay = state): Expr =>
      apply('select', isBacktracking, back, apply('select', isInside, forward, stay))
    loop.update(point, advance(point, moved, moved))
    loop.update(path, advance(path, popped, pushed))
    loop.update(area, advance(area, movedArea, movedArea))
    loop.update(chainLength, advance(chainLength, sub(chainLength, 1), add(chainLength, 1)))
    loop.update(next, advance(next, add(last, 1), literal(0), add(next, 1)))
    const found = advance(verdict, sub(apply('step', 0.5, chainLength), 1), isDeep)
    loop.update(verdict, apply('select', apply('less', 0, apply('abs', verdict)), verdict, found))
    return sub(mul(apply('step', 0.5, resultOf(verdict, loop.close(literal(steps, 'int')))), 2), 1)
  },
})

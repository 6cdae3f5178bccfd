/**
 * Expression builders shared by the libraries that hash through a permutation table of 256 bytes.
 */
import {
  add,
  apply,
  argument,
  call,
  componentsOf,
  construct,
  literal,
  mul,
  named,
  resize,
  sub,
} from '../compiler/build.ts'
import { type Expr, type Fn, floatType, type Kernel, sizeOf } from '../compiler/program.ts'
import type { Context, DataSpec, Scalar } from '../graph/field.ts'
import { listOf } from '../graph/lists.ts'
import { acrossSlices, allAxes, wraps } from '../nodes/shared/lattice.ts'
import { listReader } from '../nodes/shared/readers.ts'

/**
 * The offset between slices, in cells. These noises have a fixed table and no seed to vary, so each
 * slice reads a distant part of the same noise.
 */
const SLICE_SHIFT = 7.31

/** Describes an option that takes a table of 256 bytes, as an array or a typed array. */
export function byteTable(): DataSpec {
  const list = listOf({ byte: 'number' }, 256, 256)
  const plain = (value: unknown): unknown =>
    ArrayBuffer.isView(value) ? [...(value as Uint8Array)] : value
  const isByte = (x: number): boolean => (x & 255) === x
  return {
    takes: list.takes,
    keep: (value) => list.keep(plain(value)),
    problem: (value) =>
      list.problem(plain(value)) ??
      ((value as number[]).every(isByte) ? undefined : 'must hold whole numbers from 0 to 255'),
  }
}

export const DIMENSIONS = {
  default: null,
  min: 2,
  max: 3,
  whole: true,
  fixed: true,
  description: 'Which function to use. By default, the one that the point suits.',
} as const

/** Reads the table, or the gradient that its entry stands for. An index may be any whole number. */
export interface Table {
  byte(index: Expr): Expr
  gradient(index: Expr): Expr
}

export function tableOf(
  bytes: ArrayLike<number>,
  dimensions: number,
  gradientOf: (byte: number) => readonly number[],
): Table {
  const padded = (row: readonly number[]): number[] => [...row, 0, 0, 0].slice(0, dimensions)
  const rows = [
    Array.from(bytes, (byte) => padded([byte])),
    Array.from(bytes, (byte) => padded(gradientOf(byte))),
  ]
  const reader = listReader('table', rows.flat(2), 256, dimensions)
  const read = (index: Expr, row: number): Expr =>
    call(reader, construct(apply('mod', index, 256), row))
  return {
    byte: (index) => resize(read(index, 0), 1),
    gradient: (index) => named('gradient', read(index, 1)),
  }
}

/**
 * Hashes a lattice point, and returns its gradient. The first coordinate indexes the table, and
 * each later one is joined to the byte found so far to make the next index.
 */
export function gradientAt(
  table: Table,
  coordinates: readonly Expr[],
  join: (a: Expr, b: Expr) => Expr = add,
): Expr {
  return table.gradient(
    coordinates.reduce((index, coordinate) => join(table.byte(index), coordinate)),
  )
}

/** Splits a point into its cell, modulo the table's length, and its position inside that cell. */
export const cellOf = (point: Expr): [cell: Expr, inCell: Expr] => [
  named('cell', apply('mod', apply('floor', point), 256)),
  named('f', apply('fract', point)),
]

export const sumOf = (vector: Expr): Expr => componentsOf(vector).reduce(add)

/**
 * Returns a corner's contribution: gradient · offset, fading to zero at the squared distance
 * `reach`.
 */
export function share(gradient: Expr, offset: Expr, reach: number, power: 2 | 4): Expr {
  const falloff = named('falloff', apply('max', sub(reach, apply('dot', offset, offset)), 0))
  const squared = mul(falloff, falloff)
  return named(
    'share',
    mul(power === 2 ? squared : mul(squared, squared), apply('dot', gradient, offset)),
  )
}

/**
 * Finds the simplex that contains a point. Each corner is returned as its integer steps from the
 * cell, and the offset from it to the point. With `tiesToLater`, the later axis wins a tie.
 */
export function simplexCorners(
  point: Expr,
  tiesToLater = false,
): { cell: Expr; corners: [steps: Expr, offset: Expr][] } {
  const count = sizeOf(point.type)
  const skew = (Math.sqrt(count + 1) - 1) / count
  const unskew = skew / (1 + count * skew)
  const skewed = named('skewed', add(point, mul(sumOf(point), skew)))
  const inCell = named('f', apply('fract', skewed))
  const axes = componentsOf(inCell)
  const beats = (a: number, b: number): Expr =>
    a < b === tiesToLater
      ? sub(1, apply('step', axes[a], axes[b]))
      : apply('step', axes[b], axes[a])
  // An axis's rank is how many others it beats. The corners step along the highest ranks first.
  const rank = named(
    'rank',
    construct(
      ...axes.map((_, a) => axes.flatMap((_, b) => (a === b ? [] : [beats(a, b)])).reduce(add)),
    ),
  )
  const first = named('d', sub(inCell, mul(sumOf(inCell), unskew)))
  const corners = Array.from({ length: count + 1 }, (_, corner): [Expr, Expr] => {
    const steps =
      corner % count
        ? named('steps', apply('step', count - corner - 0.5, rank))
        : resize(literal(corner / count), count, true)
    return [steps, named('offset', add(sub(first, steps), corner * unskew))]
  })
  return { cell: named('cell', apply('floor', skewed)), corners }
}

/**
 * Builds a kernel from expressions. It cannot be written in GLSL, since its table is known only at
 * run time.
 */
export function builtKernel(
  name: string,
  dimensions: number,
  body: (point: Expr) => Expr,
  facts: Omit<Kernel, 'settings'>,
): Fn {
  const point = argument(floatType(dimensions), 'p')
  return { name, params: [point], result: body(point), kernel: { ...facts, settings: [] } }
}

/** Caches each node's kernels, by its arguments and then by the number of dimensions. */
const kernels = new WeakMap<object, Fn[]>()

/** Lowers a source that has a kernel for each number of dimensions, up to `maxDimensions`. */
export function tableSource(
  args: { readonly frequency: Scalar; readonly dimensions: number | null },
  context: Context,
  maxDimensions: number,
  kernelFor: (dimensions: number) => Fn,
): Expr {
  context.wrap?.through(context)
  const cached = kernels.get(args) ?? []
  kernels.set(args, cached)
  function noise(point: Expr): Expr {
    const dimensions = args.dimensions ?? Math.min(sizeOf(point.type), maxDimensions)
    cached[dimensions] ??= kernelFor(dimensions)
    return named('noise', call(cached[dimensions], resize(point, dimensions)))
  }
  const hasSpareAxis = !args.dimensions && sizeOf(context.point.type) < maxDimensions
  const axes = hasSpareAxis ? allAxes(args.frequency, context) : undefined
  if (axes && !wraps(axes)) return noise(axes.point)
  const point = mul(context.point, context.read(args.frequency))
  return acrossSlices(context, (index) => noise(add(point, mul(index, SLICE_SHIFT))))
}

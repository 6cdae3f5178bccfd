/** What the libraries that hash through a table of 256 bytes share, as parts of a program. */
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

/** They have no seed to vary, so their slices are far-apart places. */
const SLICE_SHIFT = 7.31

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

/** Looks up each coordinate plus the byte so far, from the first given to the last. */
export function gradientAt(
  table: Table,
  coordinates: readonly Expr[],
  join: (a: Expr, b: Expr) => Expr = add,
): Expr {
  return table.gradient(
    coordinates.reduce((index, coordinate) => join(table.byte(index), coordinate)),
  )
}

/** The cell, modulo the table's length, and the place inside it. */
export const cellOf = (point: Expr): [cell: Expr, inCell: Expr] => [
  named('cell', apply('mod', apply('floor', point), 256)),
  named('f', apply('fract', point)),
]

export const sumOf = (vector: Expr): Expr => componentsOf(vector).reduce(add)

/** A corner's share: its slope, fading to nothing at a squared distance `reach`. */
export function share(gradient: Expr, offset: Expr, reach: number, power: 2 | 4): Expr {
  const falloff = named('falloff', apply('max', sub(reach, apply('dot', offset, offset)), 0))
  const squared = mul(falloff, falloff)
  return named(
    'share',
    mul(power === 2 ? squared : mul(squared, squared), apply('dot', gradient, offset)),
  )
}

/** The corners of the simplex round a point, each as its whole steps from the cell and the way from it to the point. */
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
  const rank = named(
    'rank',
    construct(
      ...axes.map((_, a) => axes.flatMap((_, b) => (a === b ? [] : [beats(a, b)])).reduce(add)),
    ),
  )
  const first = named('d', sub(inCell, mul(sumOf(inCell), unskew)))
  const corners = Array.from({ length: count + 1 }, (_, at): [Expr, Expr] => {
    const steps =
      at % count
        ? named('steps', apply('step', count - at - 0.5, rank))
        : resize(literal(at / count), count, true)
    return [steps, named('offset', add(sub(first, steps), at * unskew))]
  })
  return { cell: named('cell', apply('floor', skewed)), corners }
}

/** A kernel that is put together here, since its table is known only at run time. */
export function builtKernel(
  name: string,
  dimensions: number,
  body: (point: Expr) => Expr,
  facts: Omit<Kernel, 'settings'>,
): Fn {
  const point = argument(floatType(dimensions), 'p')
  return { name, params: [point], result: body(point), kernel: { ...facts, settings: [] } }
}

const kernels = new WeakMap<object, Fn[]>()

/** Reads a source that has a kernel for each number of axes, up to `most`. */
export function tableSource(
  args: { readonly frequency: Scalar; readonly dimensions: number | null },
  context: Context,
  most: number,
  kernelFor: (dimensions: number) => Fn,
): Expr {
  context.wrap?.through(context)
  const made = kernels.get(args) ?? []
  kernels.set(args, made)
  function noise(point: Expr): Expr {
    const dimensions = args.dimensions ?? Math.min(sizeOf(point.type), most)
    made[dimensions] ??= kernelFor(dimensions)
    return named('noise', call(made[dimensions], resize(point, dimensions)))
  }
  const hasSpareAxis = !args.dimensions && sizeOf(context.point.type) < most
  const axes = hasSpareAxis ? allAxes(args.frequency, context) : undefined
  if (axes && !wraps(axes)) return noise(axes.point)
  const point = mul(context.point, context.read(args.frequency))
  return acrossSlices(context, (index) => noise(add(point, mul(index, SLICE_SHIFT))))
}

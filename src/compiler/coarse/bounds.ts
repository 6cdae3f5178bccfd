/**
 * What can be proved of each scalar of a straight program, over a rectangle of points: its range, how
 * smooth it is along the grid, and how much each of its arguments can move it.
 */

import { interpret } from '../interpret.ts'
import { byComponent, isInteger } from '../operations.ts'
import { type Expr, type Fn, reachable, type Type } from '../program.ts'
import type { Interval } from '../range.ts'
import { INTERVALS } from '../range.ts'
import type { ScalarOp } from '../scalar-ops.ts'

/** Limits on the size of the first four derivatives. One that may not exist is infinite. */
export type Derivatives = readonly number[]

/** Of a kernel, along any line. Nothing, if it is not known to be smooth. */
export type DerivativesOf = (kernel: Fn) => Derivatives | undefined

export interface Bounded {
  readonly range: Interval
  /** Along x and along y, per sample. */
  readonly derivatives: readonly Derivatives[]
  /** Each scalar that it is made from, with a limit on its own change per unit of that one's. */
  readonly partials: readonly (readonly [Bounded, number])[]
}

export interface Surroundings {
  readonly inputs: readonly Interval[]
  /** Of x and of y. */
  readonly ranges: readonly Interval[]
  readonly steps: readonly number[]
  readonly derivativesOf: DerivativesOf
  /** Where a kernel's lattice lies along the grid, it takes next to no work. */
  readonly isSeparable: (kernel: Fn) => boolean
  /** The graph has no jumps, so both sides of any comparison agree where it flips. */
  readonly isContinuous: boolean
}

const STILL: Derivatives = [0, 0, 0, 0]
const ROUGH: Derivatives = STILL.map(() => Infinity)
const BINOMIALS = [
  [1, 1],
  [1, 2, 1],
  [1, 3, 3, 1],
  [1, 4, 6, 4, 1],
]

/** Nothing times anything is nothing. */
export const times = (a: number, b: number): number => (a && b ? a * b : 0)

export const magnitude = ([low, high]: Interval): number => Math.max(-low, high)
const nearestZero = ([low, high]: Interval): number => Math.max(low, -high, 0)
const difference = (a: Interval, b: Interval): Interval => [a[0] - b[1], a[1] - b[0]]
const isStill = ({ derivatives }: Bounded): boolean => !derivatives.some(([first]) => first)

const steady = (range: Interval): Bounded => ({ range, derivatives: [STILL, STILL], partials: [] })

/** Leibniz's rule. */
function ofProduct(a: Bounded, b: Bounded, axis: number): Derivatives {
  const [left, right] = [a, b].map(({ range, derivatives }) => [
    magnitude(range),
    ...derivatives[axis],
  ])
  return BINOMIALS.map((row, order) =>
    row.reduce((sum, factor, k) => sum + factor * times(left[k], right[order + 1 - k]), 0),
  )
}

/** Faà di Bruno's formula. */
function ofKernel(
  [k1, k2, k3, k4]: Derivatives,
  point: readonly Bounded[],
  axis: number,
): Derivatives {
  const [p1, p2, p3, p4] = STILL.map((_, order) =>
    Math.hypot(...point.map(({ derivatives }) => derivatives[axis][order])),
  )
  return [
    times(k1, p1),
    times(k2, p1 ** 2) + times(k1, p2),
    times(k3, p1 ** 3) + times(3 * k2, times(p1, p2)) + times(k1, p3),
    times(k4, p1 ** 4) +
      times(6 * k3, times(p1 ** 2, p2)) +
      times(k2, 3 * p2 ** 2 + 4 * times(p1, p3)) +
      times(k1, p4),
  ]
}

/** Only sums and products are followed. All else is taken to have creases. */
function derivativesThrough(op: ScalarOp, args: Bounded[], axis: number): Derivatives {
  const [a, b] = args
  if (args.every(isStill)) return STILL
  if (op === 'mul') return ofProduct(a, b, axis)
  if (op === 'div' && isStill(b))
    return a.derivatives[axis].map((size) => times(size, 1 / nearestZero(b.range)))
  if (op !== 'add' && op !== 'sub' && op !== 'neg') return ROUGH
  return STILL.map((_, order) =>
    args.reduce((sum, { derivatives }) => sum + derivatives[axis][order], 0),
  )
}

/** A limit on the slope by each argument. It is infinite where the value can jump. */
function partialsOf(op: ScalarOp, [a, b, c]: Interval[], isContinuous: boolean): number[] {
  switch (op) {
    case 'add':
    case 'sub':
    case 'neg':
    case 'abs':
    case 'clamp':
      return [1, 1, 1]
    case 'select':
      return [isContinuous || a[0] === a[1] ? 0 : Infinity, a[1], 1 - a[0]]
    case 'min':
      return [+(a[0] <= b[1]), +(b[0] <= a[1])]
    case 'max':
      return [+(a[1] >= b[0]), +(b[1] >= a[0])]
    case 'mul':
      return [magnitude(b), magnitude(a)]
    case 'div':
      return [1 / nearestZero(b), magnitude(a) / nearestZero(b) ** 2]
    case 'sqrt':
      return [0.5 / Math.sqrt(Math.max(a[0], 0))]
    case 'log':
      return [1 / Math.max(a[0], 0)]
    case 'pow':
      return [Math.max(...a.flatMap((x) => b.map((y) => magnitude(b) * x ** (y - 1))))]
    case 'mix':
      return [magnitude(difference([1, 1], c)), magnitude(c), magnitude(difference(b, a))]
    case 'smoothstep':
      return new Array(3).fill(1.5 / nearestZero(difference(b, a)))
    case 'less':
    case 'step':
      return isContinuous ? [0, 0] : []
    default:
      return []
  }
}

/** Gives the components of every expression, in order of evaluation. */
export function boundsOf(main: Fn, surroundings: Surroundings): Map<Expr, Bounded[]> {
  const { inputs, ranges, steps, derivativesOf, isContinuous } = surroundings
  const pairs = (args: Bounded[], sizes: number[]): Bounded['partials'] =>
    args.map((arg, index) => [arg, sizes[index] >= 0 ? sizes[index] : Infinity])

  function scalar(op: ScalarOp, type: Type, args: Bounded[]): Bounded {
    const limits = args.map(({ range }) => range)
    const sizes = isInteger(type) ? [] : partialsOf(op, limits, isContinuous)
    return {
      range: INTERVALS.scalar(op, type, limits),
      derivatives: [0, 1].map((axis) => derivativesThrough(op, args, axis)),
      partials: pairs(args, sizes),
    }
  }

  function ofCall(callee: Fn, [point, ...others]: Bounded[][]): Bounded[] {
    const all = [point, ...others].flat()
    const known = derivativesOf(callee)
    const isSmooth = known && others.flat().every(isStill)
    const derivatives = [0, 1].map((axis) =>
      all.every(isStill) ? STILL : isSmooth ? ofKernel(known, point, axis) : ROUGH,
    )
    const partials = pairs(all, known ? point.map(() => known[0]) : [])
    return (callee.kernel?.ranges ?? []).map(([low, high]) => ({
      range: [low, high],
      derivatives,
      partials,
    }))
  }

  function ofSurface(surface: Fn, [point, [radius]]: Bounded[][]): Bounded[] {
    const bends = surface.bends?.(magnitude(radius.range)) as Derivatives
    const derivatives = [0, 1].map((axis) =>
      isStill(radius) ? ofKernel(bends, point, axis) : ROUGH,
    )
    const limits = [point, [radius]].map((parts) => parts.map(({ range }) => range))
    const partials = pairs([...point, radius], [])
    return interpret(surface, limits, INTERVALS, { inputs }).map((range) => ({
      range,
      derivatives,
      partials,
    }))
  }

  function ofStep(expr: Expr, args: Bounded[][]): Bounded[] {
    const { op, data, callee } = expr
    if (op === 'literal') return data.map((value) => steady(INTERVALS.of(value)))
    if (op === 'input') return [steady(inputs[data[0]])]
    if (op === 'argument')
      return ranges.map((range, own) => ({
        range,
        derivatives: [0, 1].map((axis) => [axis === own ? Math.abs(steps[axis]) : 0, 0, 0, 0]),
        partials: [],
      }))
    if (callee) return (callee.bends ? ofSurface : ofCall)(callee, args)
    const parts = byComponent(expr, args, scalar)
    // Taken as a root of squares, its slope would seem endless at zero.
    return op === 'length' ? [{ ...parts[0], partials: args[0].map((arg) => [arg, 1]) }] : parts
  }

  const bounds = new Map<Expr, Bounded[]>()
  for (const expr of reachable([main.result]))
    bounds.set(
      expr,
      ofStep(
        expr,
        expr.args.map((arg) => bounds.get(arg) as Bounded[]),
      ),
    )
  return bounds
}

/** For each scalar, a limit on the change in `outputs` per unit of its own. */
export function sensitivitiesOf(outputs: readonly Bounded[]): Map<Bounded, number> {
  const users = new Map<Bounded, number>(outputs.map((output) => [output, 0]))
  for (const value of users.keys())
    for (const [arg] of value.partials) users.set(arg, (users.get(arg) ?? 0) + 1)
  const found = new Map(outputs.map((output) => [output, 1]))
  const ready = [...found.keys()].filter((output) => !users.get(output))
  for (const value of ready)
    for (const [arg, size] of value.partials) {
      found.set(arg, (found.get(arg) ?? 0) + times(found.get(value) as number, size))
      users.set(arg, (users.get(arg) as number) - 1)
      if (!users.get(arg)) ready.push(arg)
    }
  return found
}

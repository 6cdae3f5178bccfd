/**
 * Proves bounds for each scalar of a straight-line program (see `straighten.ts`) over a rectangle
 * of points: its range, its derivatives along the grid, and how much each of its arguments can move
 * it.
 */

import { interpret } from '../interpret.ts'
import { byComponent, isInteger } from '../operations.ts'
import { type Expr, type Fn, reachable, type Type } from '../program.ts'
import type { Interval } from '../range.ts'
import { INTERVALS } from '../range.ts'
import type { ScalarOp } from '../scalar-ops.ts'

/** Upper bounds on the magnitudes of the first four derivatives. Infinity where one may not exist. */
export type Derivatives = readonly number[]

/**
 * Returns the bounds on a kernel's derivatives along any line, or undefined if it is not known to
 * be smooth.
 */
export type DerivativesOf = (kernel: Fn) => Derivatives | undefined

/** What is proved of one scalar. */
export interface Bounded {
  readonly range: Interval
  /** The derivatives along x and along y, with the distance between samples as the unit. */
  readonly derivatives: readonly Derivatives[]
  /** Each argument, with a bound on the magnitude of the partial derivative with respect to it. */
  readonly partials: readonly (readonly [Bounded, number])[]
}

/** What the proof may assume about the inputs, the grid and the kernels. */
export interface Surroundings {
  readonly inputs: readonly Interval[]
  /** The ranges of x and of y on the grid. */
  readonly ranges: readonly Interval[]
  /** The distance between samples along x and along y. */
  readonly steps: readonly number[]
  readonly derivativesOf: DerivativesOf
  /** Whether a kernel costs almost nothing when its lattice is aligned with the grid. */
  readonly isSeparable: (kernel: Fn) => boolean
  /** Whether the graph has no jumps, so that both branches of a comparison agree where it flips. */
  readonly isContinuous: boolean
}

const CONSTANT: Derivatives = [0, 0, 0, 0]
const UNBOUNDED: Derivatives = CONSTANT.map(() => Infinity)
const BINOMIALS = [
  [1, 1],
  [1, 2, 1],
  [1, 3, 3, 1],
  [1, 4, 6, 4, 1],
]

/** Multiplies two bounds. Zero times infinity is zero here, not NaN. */
export const times = (a: number, b: number): number => (a && b ? a * b : 0)

export const magnitude = ([low, high]: Interval): number => Math.max(-low, high)
const nearestZero = ([low, high]: Interval): number => Math.max(low, -high, 0)
const difference = (a: Interval, b: Interval): Interval => [a[0] - b[1], a[1] - b[0]]
const isConstant = ({ derivatives }: Bounded): boolean => !derivatives.some(([first]) => first)

const constantWithin = (range: Interval): Bounded => ({
  range,
  derivatives: [CONSTANT, CONSTANT],
  partials: [],
})

/** Bounds the derivatives of `a * b` along an axis, by Leibniz's rule. */
function productDerivatives(a: Bounded, b: Bounded, axis: number): Derivatives {
  const [left, right] = [a, b].map(({ range, derivatives }) => [
    magnitude(range),
    ...derivatives[axis],
  ])
  return BINOMIALS.map((row, order) =>
    row.reduce((sum, factor, k) => sum + factor * times(left[k], right[order + 1 - k]), 0),
  )
}

/** Bounds the derivatives of a function of `point` along an axis, by Faà di Bruno's formula. */
function composedDerivatives(
  [k1, k2, k3, k4]: Derivatives,
  point: readonly Bounded[],
  axis: number,
): Derivatives {
  const [p1, p2, p3, p4] = CONSTANT.map((_, order) =>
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

/**
 * Bounds the derivatives of an operation's result. Only sums, products and division by a constant
 * are analysed; any other operation is assumed to have creases.
 */
function derivativesThrough(op: ScalarOp, args: Bounded[], axis: number): Derivatives {
  const [a, b] = args
  if (args.every(isConstant)) return CONSTANT
  if (op === 'mul') return productDerivatives(a, b, axis)
  if (op === 'div' && isConstant(b))
    return a.derivatives[axis].map((size) => times(size, 1 / nearestZero(b.range)))
  if (op !== 'add' && op !== 'sub' && op !== 'neg') return UNBOUNDED
  return CONSTANT.map((_, order) =>
    args.reduce((sum, { derivatives }) => sum + derivatives[axis][order], 0),
  )
}

/**
 * Bounds the partial derivative with respect to each argument. An entry is infinite, or missing,
 * where the value can jump.
 */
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

/** Returns the bounds of each component of every expression, in order of evaluation. */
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

  function boundsOfCall(callee: Fn, [point, ...others]: Bounded[][]): Bounded[] {
    const all = [point, ...others].flat()
    const kernelLimits = derivativesOf(callee)
    const isSmooth = kernelLimits && others.flat().every(isConstant)
    const derivatives = [0, 1].map((axis) =>
      all.every(isConstant)
        ? CONSTANT
        : isSmooth
          ? composedDerivatives(kernelLimits, point, axis)
          : UNBOUNDED,
    )
    const partials = pairs(all, kernelLimits ? point.map(() => kernelLimits[0]) : [])
    return (callee.kernel?.ranges ?? []).map(([low, high]) => ({
      range: [low, high],
      derivatives,
      partials,
    }))
  }

  function boundsOfSurface(surface: Fn, [point, [radius]]: Bounded[][]): Bounded[] {
    const bends = surface.bends?.(magnitude(radius.range)) as Derivatives
    const derivatives = [0, 1].map((axis) =>
      isConstant(radius) ? composedDerivatives(bends, point, axis) : UNBOUNDED,
    )
    const limits = [point, [radius]].map((parts) => parts.map(({ range }) => range))
    const partials = pairs([...point, radius], [])
    return interpret(surface, limits, INTERVALS, { inputs }).map((range) => ({
      range,
      derivatives,
      partials,
    }))
  }

  function boundsOfExpr(expr: Expr, args: Bounded[][]): Bounded[] {
    const { op, data, callee } = expr
    if (op === 'literal') return data.map((value) => constantWithin(INTERVALS.of(value)))
    if (op === 'input') return [constantWithin(inputs[data[0]])]
    if (op === 'argument')
      return ranges.map((range, component) => ({
        range,
        derivatives: [0, 1].map((axis) => [
          axis === component ? Math.abs(steps[axis]) : 0,
          0,
          0,
          0,
        ]),
        partials: [],
      }))
    if (callee) return (callee.bends ? boundsOfSurface : boundsOfCall)(callee, args)
    const parts = byComponent(expr, args, scalar)
    // A length's slope is at most 1. Analysed as a root of squares, it would seem infinite at zero.
    return op === 'length' ? [{ ...parts[0], partials: args[0].map((arg) => [arg, 1]) }] : parts
  }

  const bounds = new Map<Expr, Bounded[]>()
  for (const expr of reachable([main.result]))
    bounds.set(
      expr,
      boundsOfExpr(
        expr,
        expr.args.map((arg) => bounds.get(arg) as Bounded[]),
      ),
    )
  return bounds
}

/** Returns each scalar's sensitivity: a bound on how far `outputs` move when that scalar moves by 1. */
export function sensitivitiesOf(outputs: readonly Bounded[]): Map<Bounded, number> {
  // Count the users of each scalar.
  const pendingUsers = new Map<Bounded, number>(outputs.map((output) => [output, 0]))
  for (const value of pendingUsers.keys())
    for (const [arg] of value.partials) pendingUsers.set(arg, (pendingUsers.get(arg) ?? 0) + 1)
  // Apply the chain rule backwards from the outputs. A scalar is ready once all its users are done.
  const sensitivities = new Map(outputs.map((output) => [output, 1]))
  const ready = [...sensitivities.keys()].filter((output) => !pendingUsers.get(output))
  for (const value of ready)
    for (const [arg, size] of value.partials) {
      sensitivities.set(
        arg,
        (sensitivities.get(arg) ?? 0) + times(sensitivities.get(value) as number, size),
      )
      pendingUsers.set(arg, (pendingUsers.get(arg) as number) - 1)
      if (!pendingUsers.get(arg)) ready.push(arg)
    }
  return sensitivities
}

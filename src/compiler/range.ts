/** Interval arithmetic: limits that a program's value cannot leave. */
import { type Domain, interpret, NUMBERS } from './interpret.ts'
import { applyScalar, isInteger } from './operations.ts'
import { type Fn, sizeOf, type Type } from './program.ts'
import type { ScalarOp } from './scalar-ops.ts'
import { FAR, TINY, TINY_ROOT } from './sentinels.ts'

/**
 * Identity matters: the same object in two places means the same value, so `x - x` is exactly 0.
 * Never share one interval between different values.
 */
export type Interval = readonly [low: number, high: number]

export const unbounded = (): Interval => [-Infinity, Infinity]

export const exactly = (value: number): Interval => [value, value]

export const hull = (values: number[]): Interval => [Math.min(...values), Math.max(...values)]
export const isPoint = ([low, high]: Interval): boolean => low === high
export const holdsZero = ([low, high]: Interval): boolean => low <= 0 && high >= 0

/**
 * The range of an operation that is monotonic in each argument, and so has its extremes at the
 * corners.
 */
export function overCorners(op: ScalarOp, type: Type, args: Interval[]): Interval {
  const values: number[] = []
  for (let corner = 0; corner < 2 ** args.length; corner++)
    values.push(
      applyScalar(
        op,
        type,
        args.map((ends, index) => ends[(corner >> index) & 1]),
      ),
    )
  if (!values.some(Number.isNaN)) return hull(values)
  // An infinite end is only approached: zero times it is zero, and other corners cover the rest.
  return op === 'mul' || op === 'div' ? hull(values.map((value) => value || 0)) : unbounded()
}

function magnitude(x: Interval): Interval {
  const [low, high] = hull(x.map(Math.abs))
  return [holdsZero(x) ? 0 : low, high]
}

/** Stands for an open end at zero: the value comes arbitrarily close, but never reaches it. */
const NEARLY_ZERO = Number.MIN_VALUE

function remainder(x: Interval, period: Interval): Interval {
  if (holdsZero(period)) return unbounded()
  const [first, last] = x.map((end) => Math.floor(end / period[0]))
  if (isPoint(period) && first === last) return overCorners('mod', 'float', [x, period])
  return hull([0, ...period])
}

/** The intervals of values that may be NaN at some points. Their limits hold at the other points. */
const mayBeNaN = new WeakSet<Interval>()

function propagateNaN(args: Interval[], result: Interval, makesNaN?: boolean): Interval {
  if (makesNaN || args.some((arg) => mayBeNaN.has(arg))) mayBeNaN.add(result)
  return result
}

const either = (a: Interval, b: Interval): Interval => propagateNaN([a, b], hull([...a, ...b]))

const needsNonNegative = (op: ScalarOp): boolean => op === 'sqrt' || op === 'log' || op === 'pow'

function limitsOf(op: ScalarOp, type: Type, args: Interval[]): Interval {
  const [a, b] = args
  if (args.every(isPoint)) return overCorners(op, type, args)
  if (op === 'convert' && type === 'int') return hull(a.map(Math.trunc))
  if (isInteger(type)) return [-(2 ** 31), 2 ** 31]
  if (op === 'pow' && a[0] < 0) return unbounded()
  if (needsNonNegative(op))
    return overCorners(op, type, [hull(a.map((x) => (x > NEARLY_ZERO ? x : 0))), ...args.slice(1)])
  if (op === 'fract' || op === 'mod') return remainder(a, b ?? [1, 1])
  if (op === 'abs') return magnitude(a)
  if (op === 'sub' && a === b) return [0, 0]
  if (op === 'mul' && a === b) return hull(magnitude(a).map((end) => end * end))
  if (op === 'div' && holdsZero(b)) return unbounded()
  if (op === 'smoothstep' && !(a[1] < b[0])) return [0, 1]
  return overCorners(op, type, args)
}

function scalar(op: ScalarOp, type: Type, args: Interval[]): Interval {
  const [a, b, c] = args
  if (op === 'select') return either(a[0] ? b : c, a[1] ? b : c)
  const limits = propagateNaN(
    args,
    limitsOf(op, type, args),
    needsNonNegative(op) ? a[0] < 0 : (op === 'div' || op === 'mod') && holdsZero(b),
  )
  // These operations turn NaN into a number: 1 for `step`, and 0 for the others.
  const absorbsNaN = op === 'step' || op === 'less' || isInteger(type)
  return absorbsNaN && mayBeNaN.has(limits) ? hull([...limits, +(op === 'step')]) : limits
}

/** The interval of a constant. A sentinel (see `sentinels.ts`) widens to what it stands for. */
function intervalOf(value: number): Interval {
  if (value === TINY || value === TINY_ROOT) return [NEARLY_ZERO, value]
  if (Math.abs(value) < FAR) return [value, value]
  // `FAR` and beyond stand for infinity.
  const limits = value ? hull([value, value * Infinity]) : unbounded()
  return propagateNaN([], limits, !Number.isFinite(value))
}

export const INTERVALS: Domain<Interval> = {
  of: intervalOf,
  scalar,
  kernel(kernel, args) {
    const exact =
      !kernel.keepsFullRange &&
      args.every(isPoint) &&
      NUMBERS.kernel(
        kernel,
        args.map(([x]) => x),
      )
    return (exact ? exact.map((x) => [x]) : kernel.ranges).map((ends) =>
      propagateNaN(args, hull([...ends])),
    )
  },
  limits: (value) => value,
  either,
}

/** The range of all the components of `main`, over every point. */
export function rangeOf(main: Fn, inputs: readonly Interval[]): [number, number] {
  const point = Array.from({ length: sizeOf(main.params[0].type) }, unbounded)
  const [low, high] = hull(interpret(main, [point], INTERVALS, { inputs }).flat())
  // A limit near the end of float32's range counts as infinite. Adding zero turns -0 into 0.
  return [low > -FAR ? low + 0 : -Infinity, high < FAR ? high + 0 : Infinity]
}

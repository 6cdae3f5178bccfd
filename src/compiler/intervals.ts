/** Intervals for every operation: those of `range`, with remainders, roots, and values that may be NaN. */
import { type Domain, NUMBERS } from './interpret.ts'
import { isInteger } from './operations.ts'
import type { Type } from './program.ts'
import { holdsZero, hull, type Interval, isPoint, overCorners, PLAIN, unbounded } from './range.ts'
import type { ScalarOp } from './scalar-ops.ts'
import { TINY, TINY_ROOT } from './sentinels.ts'

/** An end that comes as near to zero as you like, and never reaches it. */
const NEARLY_ZERO = Number.MIN_VALUE

function remainder(x: Interval, period: Interval): Interval {
  if (holdsZero(period)) return unbounded()
  const [first, last] = x.map((end) => Math.floor(end / period[0]))
  if (isPoint(period) && first === last) return overCorners('mod', 'float', [x, period])
  return hull([0, ...period])
}

/** Values that are NaN at some points, perhaps. Their limits hold at the others. */
const mayBeNaN = new WeakSet<Interval>()

function passNaN(args: Interval[], result: Interval, makesNaN?: boolean): Interval {
  if (makesNaN || args.some((arg) => mayBeNaN.has(arg))) mayBeNaN.add(result)
  return result
}

const either = (a: Interval, b: Interval): Interval => passNaN([a, b], PLAIN.either(a, b))

const takesRoot = (op: ScalarOp): boolean => op === 'sqrt' || op === 'log' || op === 'pow'

function limitsOf(op: ScalarOp, type: Type, args: Interval[]): Interval {
  const [a, b] = args
  if (args.every(isPoint) || isInteger(type)) return PLAIN.scalar(op, type, args)
  if (op === 'pow' && a[0] < 0) return unbounded()
  if (takesRoot(op))
    return overCorners(op, type, [hull(a.map((x) => (x > NEARLY_ZERO ? x : 0))), ...args.slice(1)])
  return op === 'fract' || op === 'mod' ? remainder(a, b ?? [1, 1]) : PLAIN.scalar(op, type, args)
}

function scalar(op: ScalarOp, type: Type, args: Interval[]): Interval {
  const [a, b, c] = args
  if (op === 'select') return either(a[0] ? b : c, a[1] ? b : c)
  const limits = passNaN(
    args,
    limitsOf(op, type, args),
    takesRoot(op) ? a[0] < 0 : (op === 'div' || op === 'mod') && holdsZero(b),
  )
  // These make a number of NaN: 1 for a step, and 0 for the others.
  const endsNaN = op === 'step' || op === 'less' || isInteger(type)
  return endsNaN && mayBeNaN.has(limits) ? hull([...limits, +(op === 'step')]) : limits
}

export const INTERVALS: Domain<Interval> = {
  of: (value) =>
    value === TINY || value === TINY_ROOT
      ? [NEARLY_ZERO, value]
      : passNaN([], PLAIN.of(value), !Number.isFinite(value)),
  scalar,
  kernel(kernel, args) {
    const exact =
      args.every(isPoint) &&
      NUMBERS.kernel(
        kernel,
        args.map(([x]) => x),
      )
    return (exact ? exact.map((x) => [x]) : kernel.ranges).map((ends) =>
      passNaN(args, hull([...ends])),
    )
  },
  limits: (value) => value,
  either,
}

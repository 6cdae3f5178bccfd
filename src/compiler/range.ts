/** Interval arithmetic: limits that a program's value cannot leave. */
import { type Domain, interpret, NUMBERS } from './interpret.ts'
import { applyScalar, isInteger, type ScalarOp } from './operations.ts'
import { type Fn, sizeOf, type Type } from './program.ts'

export type Interval = readonly [low: number, high: number]

export const UNBOUNDED: Interval = [-Infinity, Infinity]

const hull = (values: number[]): Interval => [Math.min(...values), Math.max(...values)]
const isPoint = ([low, high]: Interval): boolean => low === high
const holdsZero = ([low, high]: Interval): boolean => low <= 0 && high >= 0

/** For operations that are monotonic in each argument, and so have their extremes at corners. */
function overCorners(op: ScalarOp, type: Type, args: Interval[]): Interval {
  const values = args
    .reduce<number[][]>((all, ends) => all.flatMap((c) => ends.map((end) => [...c, end])), [[]])
    .map((corner) => applyScalar(op, type, corner))
  if (!values.some(Number.isNaN)) return hull(values)
  // An infinite end is only approached: zero times it is zero, and other corners cover the rest.
  if (op === 'mul' || op === 'div') return hull(values.map((value) => value || 0))
  return UNBOUNDED
}

function magnitude(x: Interval): Interval {
  const [low, high] = hull(x.map(Math.abs))
  return [holdsZero(x) ? 0 : low, high]
}

function remainder(x: Interval, period: Interval): Interval {
  if (holdsZero(period)) return UNBOUNDED
  const [first, last] = x.map((end) => Math.floor(end / period[0]))
  if (isPoint(period) && first === last) return overCorners('mod', 'float', [x, period])
  return hull([0, ...period])
}

function scalar(op: ScalarOp, type: Type, args: Interval[]): Interval {
  const [a, b, c] = args
  if (args.every(isPoint)) return overCorners(op, type, args)
  if (op === 'select') return hull([...(a[1] ? b : []), ...(a[0] ? [] : c)])
  if (op === 'convert' && type === 'int') return hull(a.map(Math.trunc))
  if (isInteger(type)) return [-(2 ** 31), 2 ** 31]
  if (op === 'abs') return magnitude(a)
  if (op === 'sub' && a === b) return [0, 0]
  if (op === 'mul' && a === b) return hull(magnitude(a).map((end) => end * end))
  if (op === 'div' && holdsZero(b)) return UNBOUNDED
  if (op === 'sqrt' || op === 'log' || op === 'pow') {
    return overCorners(op, type, [hull(a.map((end) => Math.max(end, 0))), ...args.slice(1)])
  }
  if (op === 'fract' || op === 'mod') return remainder(a, b ?? [1, 1])
  if (op === 'smoothstep' && !(a[1] < b[0])) return [0, 1]
  return overCorners(op, type, args)
}

const INTERVALS: Domain<Interval> = {
  of: (value) => [value, value],
  scalar,
  // A copy, because one object standing twice means one value standing twice.
  kernel: (kernel, args) =>
    (args.every(isPoint) &&
      NUMBERS.kernel(
        kernel,
        args.map(([x]) => x),
      )?.map((x) => [x, x])) ||
    kernel.ranges.map((range) => [...range]),
  limits: (value) => value,
  either: (a, b) => hull([...a, ...b]),
}

/** The range of all the components of `main`, over every point. */
export function rangeOf(main: Fn, inputs: readonly Interval[]): [number, number] {
  const point = Array.from({ length: sizeOf(main.params[0].type) }, (): Interval => [...UNBOUNDED])
  const [low, high] = hull(interpret(main, [point], INTERVALS, { inputs }).flat())
  return [low + 0, high + 0] // adding zero turns -0 into 0
}

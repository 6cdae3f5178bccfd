/** Interval arithmetic: limits that a program's value cannot leave. */
import { extras } from './extras.ts'
import { type Domain, interpret } from './interpret.ts'
import { applyScalar, isInteger } from './operations.ts'
import { type Fn, sizeOf, type Type } from './program.ts'
import type { ScalarOp } from './scalar-ops.ts'
import { FAR } from './sentinels.ts'

/** One object standing twice means one value standing twice, so no interval is shared between values. */
export type Interval = readonly [low: number, high: number]

export const unbounded = (): Interval => [-Infinity, Infinity]

export const exactly = (value: number): Interval => [value, value]

export const hull = (values: number[]): Interval => [Math.min(...values), Math.max(...values)]
export const isPoint = ([low, high]: Interval): boolean => low === high
export const holdsZero = ([low, high]: Interval): boolean => low <= 0 && high >= 0

/** For operations that are monotonic in each argument, and so have their extremes at corners. */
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

const either = (a: Interval, b: Interval): Interval => hull([...a, ...b])

function scalar(op: ScalarOp, type: Type, args: Interval[]): Interval {
  const [a, b, c] = args
  if (op === 'select') return either(a[0] ? b : c, a[1] ? b : c)
  if (args.every(isPoint)) return overCorners(op, type, args)
  if (op === 'convert' && type === 'int') return hull(a.map(Math.trunc))
  if (isInteger(type)) return [-(2 ** 31), 2 ** 31]
  if (op === 'abs') return magnitude(a)
  if (op === 'sub' && a === b) return [0, 0]
  if (op === 'mul' && a === b) return hull(magnitude(a).map((end) => end * end))
  if (op === 'div' && holdsZero(b)) return unbounded()
  if (op === 'smoothstep' && !(a[1] < b[0])) return [0, 1]
  return overCorners(op, type, args)
}

/** For the operations of `simplex` and `fbm`. `intervals` adds the others. */
export const PLAIN: Domain<Interval> = {
  of: (value) =>
    Math.abs(value) < FAR ? [value, value] : value ? hull([value, value * Infinity]) : unbounded(),
  scalar,
  kernel: ({ ranges }) => ranges.map((ends) => hull([...ends])),
  limits: (value) => value,
  either,
}

/** The range of all the components of `main`, over every point. */
export function rangeOf(main: Fn, inputs: readonly Interval[]): [number, number] {
  const point = Array.from({ length: sizeOf(main.params[0].type) }, unbounded)
  const [low, high] = hull(interpret(main, [point], extras?.intervals ?? PLAIN, { inputs }).flat())
  // What float32 cannot hold is no limit. Adding zero turns -0 into 0.
  return [low > -FAR ? low + 0 : -Infinity, high < FAR ? high + 0 : Infinity]
}

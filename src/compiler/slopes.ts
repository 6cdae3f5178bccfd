/** The rules of differentiation, for one scalar step. */

import { add, apply, div, isAll, mul, type Operand, sub, zero } from './build.ts'
import type { Expr } from './program.ts'
import type { ScalarOp } from './scalar-ops.ts'
import { TINY_ROOT } from './sentinels.ts'

/** A scalar and its gradient. A gradient that is missing is zero. */
export interface Dual {
  readonly value: Expr
  readonly slope?: Expr
}

type Slope = Expr | undefined

export const plus = (a: Slope, b: Slope): Slope => (a && b ? add(a, b) : (a ?? b))

export const times = (slope: Slope, factor: Expr): Slope =>
  slope && !isAll(factor, 0) ? mul(slope, factor) : undefined

const minus = (a: Slope, b: Slope): Slope => (a && b ? sub(a, b) : (a ?? (b && apply('neg', b))))

function choose(condition: Expr, yes: Slope, no: Slope): Slope {
  const either = yes ?? no
  return either && apply('select', condition, yes ?? zero(either.type), no ?? zero(either.type))
}

const below = (a: Operand, b: Operand): Expr => apply('less', a, b)

/**
 * Returns the gradient of an operation whose result is `value`, or undefined if it is zero. At a
 * crease it takes the slope on the side of the greater argument. Steps have no slope.
 */
export function slopeOf(op: ScalarOp, value: Expr, args: readonly Dual[]): Slope {
  const [a, b, c] = args.map((arg) => arg.value)
  const [da, db, dc] = args.map((arg) => arg.slope)
  if (!da && !db && !dc) return undefined
  switch (op) {
    case 'add':
      return plus(da, db)
    case 'sub':
      return minus(da, db)
    case 'neg':
      return minus(undefined, da)
    case 'mul':
      return a === b ? times(da, mul(a, 2)) : plus(times(da, b), times(db, a))
    case 'div':
      return times(minus(da, times(db, value)), div(1, b))
    case 'abs':
      return times(da, apply('select', below(a, 0), -1, 1))
    case 'sqrt':
      return times(da, div(0.5, apply('max', value, TINY_ROOT)))
    case 'log':
      return times(da, div(1, a))
    case 'pow': {
      const base = apply('max', a, TINY_ROOT)
      return plus(
        times(da, mul(b, apply('pow', base, sub(b, 1)))),
        times(db, mul(value, apply('log', base))),
      )
    }
    case 'min':
      return choose(below(a, b), da, db)
    case 'max':
      return choose(below(a, b), db, da)
    case 'clamp':
      return choose(below(a, b), db, choose(below(a, c), da, dc))
    case 'fract':
      return da
    case 'mod':
      return minus(da, times(db, apply('floor', div(a, b))))
    case 'mix': {
      const blended = da && db ? apply('mix', da, db, c) : plus(times(da, sub(1, c)), times(db, c))
      return plus(blended, times(dc, sub(b, a)))
    }
    case 'smoothstep': {
      const t = apply('clamp', div(sub(c, a), sub(b, a)), 0, 1)
      const edges = plus(times(da, sub(1, t)), times(db, t))
      const centred = sub(t, 0.5)
      return times(minus(dc, edges), div(sub(1.5, mul(mul(centred, centred), 6)), sub(b, a)))
    }
    case 'select':
      return choose(a, db, dc)
    default:
      return undefined
  }
}

/** Writes a program out for given inputs, with no loops, and no calls but to kernels and surfaces. Each octave is then a value of its own. */
import { argument, literal, rebuild } from '../build.ts'
import { interpret } from '../interpret.ts'
import { type Expr, type Fn, sizeOf } from '../program.ts'
import { INTERVALS, type Interval, unbounded } from '../range.ts'
import { takeTurns, walk } from '../walk.ts'

/** Beyond this, compiling would cost more than any bake saves. */
const MOST_STEPS = 10_000

export interface Straight {
  readonly main: Fn
  /** The turns of each loop. Inputs that give the same, give the same program. */
  readonly counts: readonly number[]
}

/** Gives nothing if the program would be too long, or if samples differ in a loop's count. */
export function straighten(main: Fn, inputs: readonly Interval[]): Straight | undefined {
  const params = main.params.map(({ type, name = '' }) => argument(type, name))
  const anywhere = params.map(({ type }) => Array.from({ length: sizeOf(type) }, unbounded))
  const counts: number[] = []
  let steps = 0

  const inline = (fn: Fn, args: Expr[]): Expr =>
    walk<Expr>(fn, args, {
      step(expr, operands) {
        const { callee } = expr
        steps++
        return callee && !callee.kernel && !callee.bends && steps < MOST_STEPS
          ? inline(callee, operands)
          : rebuild(expr, operands)
      },
      loop(ahead) {
        const counter = { ...main, params, result: ahead.count }
        const [[least, most]] =
          steps < MOST_STEPS ? interpret(counter, anywhere, INTERVALS, { inputs }) : [[0, 0]]
        if (least !== most || most > MOST_STEPS / 100) steps = Infinity
        counts.push(most)
        return takeTurns(ahead, steps < MOST_STEPS ? most : 0, (turn) => literal(turn, 'int'))
      },
    })

  const result = inline(main, params)
  return steps < MOST_STEPS ? { main: { ...main, params, result }, counts } : undefined
}

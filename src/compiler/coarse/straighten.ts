/**
 * Turns a program into straight-line code for given inputs: loops are unrolled, and calls are
 * inlined, except those of kernels and of surface mappings (`Fn.bends`). Each octave is then an
 * expression of its own.
 */
import { argument, literal, rebuild } from '../build.ts'
import { interpret } from '../interpret.ts'
import { type Expr, type Fn, sizeOf } from '../program.ts'
import { INTERVALS, type Interval, unbounded } from '../range.ts'
import { runIterations, walk } from '../walk.ts'

/** The most expressions to write out. Beyond this, compiling would cost more than any bake saves. */
const MAX_STEPS = 10_000

export interface Straight {
  readonly main: Fn
  /** The iteration count of each loop. Inputs that lead to equal counts lead to the same program. */
  readonly counts: readonly number[]
}

/** Returns undefined if the program would be too long, or if a loop's count varies between samples. */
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
        return callee && !callee.kernel && !callee.bends && steps < MAX_STEPS
          ? inline(callee, operands)
          : rebuild(expr, operands)
      },
      loop(ahead) {
        const counter = { ...main, params, result: ahead.count }
        const [[minCount, maxCount]] =
          steps < MAX_STEPS ? interpret(counter, anywhere, INTERVALS, { inputs }) : [[0, 0]]
        if (minCount !== maxCount || maxCount > MAX_STEPS / 100) steps = Infinity
        counts.push(maxCount)
        return runIterations(ahead, steps < MAX_STEPS ? maxCount : 0, (iteration) =>
          literal(iteration, 'int'),
        )
      },
    })

  const result = inline(main, params)
  return steps < MAX_STEPS ? { main: { ...main, params, result }, counts } : undefined
}

/** Writes loops out turn by turn, so that each read of the table has a constant row. */
import { literal, rebuild } from './build.ts'
import { blockOf, type Expr, type Fn, type Loop, statesOf } from './program.ts'

/** Gives nothing if some loop's count is not a constant. */
export function unroll(fn: Fn): Fn | undefined {
  const values = new Map(fn.params.map((param) => [param, param]))
  const get = (expr: Expr): Expr => values.get(expr) as Expr

  function runLoop({ loop, args: [count, index] }: Expr): boolean {
    if (get(count).op !== 'literal') return false
    const states = statesOf(fn, loop)
    const advance = (from: 0 | 1): void => {
      const carried = states.map((state) => get(state.args[from]))
      for (const [place, state] of states.entries()) values.set(state, carried[place])
    }
    advance(0)
    for (let turn = 0; turn < Math.min(get(count).data[0], (loop as Loop).limit); turn++) {
      values.set(index, literal(turn, 'int'))
      if (!runBlock(loop)) return false
      advance(1)
    }
    return true
  }

  function runBlock(loop?: Loop): boolean {
    return blockOf(fn, loop).every((expr) => {
      const { op, args } = expr
      if (op === 'loop') return runLoop(expr)
      if (op === 'argument' || op === 'index' || op === 'state') return true
      return values.set(expr, op === 'result' ? get(args[0]) : rebuild(expr, args.map(get)))
    })
  }

  return runBlock() ? { ...fn, result: get(fn.result) } : undefined
}

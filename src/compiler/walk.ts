/**
 * Visits the expressions of a function in order, and leaves the caller to run each loop's
 * iterations. The caller also chooses what a value is: a number, an interval, an expression or an
 * instruction.
 */
import { blockOf, type Expr, type Fn, type Loop, statesOf } from './program.ts'

/** A loop that the walk has reached, and has not yet run. */
export interface LoopAhead<Value> {
  readonly loop: Loop
  readonly count: Value
  readonly states: readonly Expr[]
  /** The values of `states` before the first iteration. */
  readonly first: Value[]
  /** Runs one iteration, and returns the states' next values. */
  iterate(counter: Value, states: Value[]): Value[]
}

export interface Walker<Value> {
  /** Evaluates any expression but a parameter or a loop's own counter, state or result. */
  step(expr: Expr, args: Value[]): Value
  /** Runs a loop, and returns the values of its states after the last iteration. */
  loop(ahead: LoopAhead<Value>): Value[]
}

export function walk<Value>(fn: Fn, fnArgs: readonly Value[], walker: Walker<Value>): Value {
  const values = new Map(fn.params.map((param, index) => [param, fnArgs[index]]))
  const get = (expr: Expr): Value => values.get(expr) as Value

  function walkLoop({ loop, args: [count, counter] }: Expr): void {
    const states = statesOf(fn, loop)
    const read = (which: 0 | 1): Value[] => states.map((state) => get(state.args[which]))
    const write = (stateValues: Value[]): unknown =>
      states.map((state, index) => values.set(state, stateValues[index]))
    function iterate(number: Value, current: Value[]): Value[] {
      values.set(counter, number)
      write(current)
      walkBlock(loop)
      return read(1)
    }
    write(walker.loop({ loop: loop as Loop, count: get(count), states, first: read(0), iterate }))
  }

  function walkBlock(loop?: Loop): void {
    for (const expr of blockOf(fn, loop)) {
      const { op, args } = expr
      if (op === 'loop') walkLoop(expr)
      else if (op !== 'argument' && op !== 'index' && op !== 'state')
        values.set(expr, op === 'result' ? get(args[0]) : walker.step(expr, args.map(get)))
    }
  }

  walkBlock()
  return get(fn.result)
}

/**
 * Runs `count` iterations of a loop, or its limit if that is fewer, and returns the final states.
 * `after` may merge each iteration's states into the outcome so far, instead of replacing it.
 */
export function runIterations<Value>(
  { loop, first, iterate }: LoopAhead<Value>,
  count: number,
  counter: (iteration: number) => Value,
  after = (_outcome: Value[], states: Value[], _iteration: number): Value[] => states,
): Value[] {
  let states = first
  let outcome = first
  for (let number = 0; number < count && number < loop.limit; number++) {
    states = iterate(counter(number), states)
    outcome = after(outcome, states, number)
  }
  return outcome
}

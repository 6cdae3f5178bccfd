/**
 * Takes the steps of a function in order, with each loop written out turn by turn. What a value is,
 * is up to the caller: numbers, intervals, expressions or instructions.
 */
import { blockOf, type Expr, type Fn, type Loop, statesOf } from './program.ts'

/** A loop that the walk has come to. */
export interface LoopAhead<Value> {
  readonly loop: Loop
  readonly count: Value
  readonly states: readonly Expr[]
  /** The values of its states before the first turn. */
  readonly first: Value[]
  /** Takes the steps of its body once, and gives the states' next values. */
  turn(counter: Value, states: Value[]): Value[]
}

export interface Walker<Value> {
  /** Any expression that is not part of a loop's own workings. */
  step(expr: Expr, args: Value[]): Value
  /** Gives the values of its states after the last turn. */
  loop(ahead: LoopAhead<Value>): Value[]
}

export function walk<Value>(fn: Fn, fnArgs: readonly Value[], walker: Walker<Value>): Value {
  const values = new Map(fn.params.map((param, index) => [param, fnArgs[index]]))
  const get = (expr: Expr): Value => values.get(expr) as Value

  function walkLoop({ loop, args: [count, counter] }: Expr): void {
    const states = statesOf(fn, loop)
    const read = (which: 0 | 1): Value[] => states.map((state) => get(state.args[which]))
    const write = (given: Value[]): unknown =>
      states.map((state, index) => values.set(state, given[index]))
    function turn(number: Value, current: Value[]): Value[] {
      values.set(counter, number)
      write(current)
      walkBlock(loop)
      return read(1)
    }
    write(walker.loop({ loop: loop as Loop, count: get(count), states, first: read(0), turn }))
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

/** Takes `count` turns of a loop, or its limit if that is fewer. `after` may amend what each turn leaves as the outcome. */
export function takeTurns<Value>(
  { loop, first, turn }: LoopAhead<Value>,
  count: number,
  counter: (turn: number) => Value,
  after = (_outcome: Value[], states: Value[], _turn: number): Value[] => states,
): Value[] {
  let [states, outcome] = [first, first]
  for (let number = 0; number < count && number < loop.limit; number++) {
    states = turn(counter(number), states)
    outcome = after(outcome, states, number)
  }
  return outcome
}

/** Turns an anchored shader into vector instructions: calls inlined, vectors split, short loops written out. */
import { byComponent } from '../../compiler/operations.ts'
import {
  blockOf,
  type Expr,
  type Fn,
  type Loop,
  sizeOf,
  statesOf,
  type Texture,
} from '../../compiler/program.ts'
import { Instructions } from './instructions.ts'
import type { Memory } from './memory.ts'
import { inOrder, type Rate, type Rolled, type Value } from './values.ts'

/** In operations. Written out, a loop's turns can each be computed at their own rate, but take time to compile. */
const [MOST_UNROLLED_LOOP, MOST_UNROLLED] = [6000, 40_000]

export interface Flat {
  readonly outputs: readonly Value[]
  /** Entries of the table that were built in as loop counts: their place, and their value. */
  readonly assumptions: readonly (readonly [number, number])[]
}

/** `axes` gives the rate of each coordinate. `table` is any anchor's, for the counts of loops. */
export function flatten(
  shader: Fn,
  axes: readonly Rate[],
  table: Float32Array,
  memory: Memory,
): Flat {
  const values = new Instructions()
  const assumptions: [number, number][] = []
  const entries: Value[] = []
  const works = new Map<Fn | Loop, number>()
  const onWords = (op: 'add' | 'mul', a: Value, b: Value): Value =>
    values.apply(op, 'int', 'int', [a, b])

  function workOf(fn: Fn, loop?: Loop): number {
    const ofStep = ({ op, type, callee, loop: inner }: Expr): number =>
      callee
        ? workOf(callee)
        : op === 'loop' && inner
          ? inner.limit * workOf(fn, inner)
          : sizeOf(type)
    const work =
      works.get(loop ?? fn) ?? blockOf(fn, loop).reduce((sum, expr) => sum + ofStep(expr), 0)
    works.set(loop ?? fn, work)
    return work
  }

  function readTable(row: Value, lane: number): Value {
    if (row.op !== 'constant')
      return values.make('read', [onWords('mul', row, values.word(16))], 4 * lane)
    const place = 4 * row.data + lane
    entries[place] ??= values.create('given', { data: 4 * place, rate: 'once' })
    return entries[place]
  }

  function readTexture(texture: Texture, at: Value[], channels: number): Value[] {
    const [i, j] = at.map((x) => values.apply('convert', 'int', 'float', [x]))
    const index = onWords('add', onWords('mul', j, values.word(texture.width)), i)
    // Lanes that are not wanted may hold anything.
    const inside = values.make('unsignedMin', [
      index,
      values.word(texture.width * texture.height - 1),
    ])
    const offset = onWords('mul', inside, values.word(16))
    return Array.from({ length: channels }, (_, channel) =>
      values.make('gather', [offset], memory.holding(texture.data) + 4 * channel),
    )
  }

  function turnsOf(count: Value): number {
    if (count.op === 'constant') return count.data
    const [entry] = count.args
    if (count.op !== 'truncate' || entry.op !== 'given' || entry.rate !== 'once') return Number.NaN
    assumptions.push([entry.data / 4, table[entry.data / 4]])
    return Math.trunc(table[entry.data / 4])
  }

  function run(fn: Fn, fnArgs: Value[][]): Value[] {
    if (fn.native?.texture) return readTexture(fn.native.texture, fnArgs[0], sizeOf(fn.result.type))
    const parts = new Map(fn.params.map((param, place) => [param, fnArgs[place]]))
    const get = (expr: Expr): Value[] => parts.get(expr) as Value[]

    function setStates(states: Expr[], from: 0 | 1): void {
      const carried = states.map((state) => get(state.args[from]))
      for (const [place, state] of states.entries()) parts.set(state, carried[place])
    }

    function roll({ loop, args: [count, index] }: Expr, states: Expr[]): void {
      const within = values.count + 1
      const counter = values.create('variable', { within })
      const firsts = states.map((state) => get(state.args[0]))
      parts.set(index, [counter])
      for (const [place, state] of states.entries())
        parts.set(
          state,
          firsts[place].map(() => values.create('variable', { within })),
        )
      runBlock(loop)
      const carried = states.flatMap((state, place) =>
        get(state).map((variable, c) => ({
          variable,
          first: firsts[place][c],
          next: get(state.args[1])[c],
          stops: !!state.data[0],
        })),
      )
      const isInside = (value: Value): boolean => value.within === within
      const body = inOrder(
        carried.map(({ next }) => next),
        isInside,
      )
      const used = [
        ...get(count),
        ...carried.flatMap(({ first, next }) => [first, next]),
        ...body.flatMap(({ args }) => args),
      ]
      const args = [...new Set(used)].filter((value) => !isInside(value))
      const outer = args.reduce((inner, arg) => Math.max(inner, arg.within), 0)
      const rolled: Rolled = {
        counter,
        count: get(count)[0],
        limit: (loop as Loop).limit,
        states: carried,
        body,
        results: [],
      }
      const whole = values.create('loop', { args, within: outer, loop: rolled })
      for (const state of states) {
        parts.set(
          state,
          get(state).map(() => values.create('result', { args: [whole], within: outer })),
        )
        rolled.results.push(...get(state))
      }
    }

    function runLoop(expr: Expr): void {
      const [count, index] = expr.args
      const states = statesOf(fn, expr.loop)
      const turns = Math.min(turnsOf(get(count)[0]), (expr.loop as Loop).limit)
      const isShort =
        turns * workOf(fn, expr.loop) <= MOST_UNROLLED_LOOP && values.count < MOST_UNROLLED
      if (!isShort) {
        roll(expr, states)
        return
      }
      setStates(states, 0)
      for (let turn = 0; turn < turns; turn++) {
        parts.set(index, [values.word(turn)])
        runBlock(expr.loop)
        setStates(states, 1)
      }
    }

    function translate(expr: Expr): Value[] {
      const { op, type, data, callee } = expr
      const args = expr.args.map(get)
      if (callee) return run(callee, args)
      if (op === 'literal') return data.map((value) => values.constantOf(value, type))
      if (op === 'result') return args[0]
      if (op === 'load')
        return Array.from({ length: sizeOf(type) }, (_, c) => readTable(args[0][0], data[0] + c))
      return byComponent(expr, args, (step, result, operands) =>
        values.apply(step, result, expr.args[0].type, operands),
      )
    }

    function runBlock(loop?: Loop): void {
      for (const expr of blockOf(fn, loop)) {
        if (expr.op === 'loop') runLoop(expr)
        else if (expr.op !== 'argument' && expr.op !== 'index' && expr.op !== 'state')
          parts.set(expr, translate(expr))
      }
    }

    runBlock()
    return get(fn.result)
  }

  const point = axes.map((rate, axis) => values.create('given', { rate, data: memory.axes[axis] }))
  const outputs = run(shader, [point, [values.word(0)]]).map((value, channel) =>
    values.create('output', { args: [value], data: channel }),
  )
  return { outputs, assumptions }
}

/**
 * Turns an anchored shader into SIMD instructions: inlines calls, splits vectors into components, and
 * unrolls short loops.
 */
import { isMarker } from '../../../compiler/coarse/index.ts'
import { byComponent } from '../../../compiler/operations.ts'
import { blockOf, type Expr, type Fn, type Loop, sizeOf } from '../../../compiler/program.ts'
import { MAX_COPIED_NUMBERS, type Resource } from '../../../compiler/resource.ts'
import { type LoopAhead, runIterations, walk } from '../../../compiler/walk.ts'
import { type Instruction, inOrder, type Rate, type Rolled } from './instruction-graph.ts'
import { Instructions } from './instructions.ts'
import type { Memory } from './memory.ts'

/**
 * The most operations in a loop that is unrolled. Unrolled iterations can each be computed at their
 * own rate, but take time to compile.
 */
const MOST_UNROLLED_LOOP = 6000
/** No more loops are unrolled once the program has this many instructions. */
const MOST_UNROLLED = 40_000

export interface Flat {
  readonly outputs: readonly Instruction[]
  /** What is computed on the coarse grid, and the arrays in which `outputs` expect it, interpolated. */
  readonly coarse: { readonly outputs: Instruction[]; readonly targets: number[] }
  /** Entries of the table that were built in as loop counts: their index, and their value. */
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
  const entries: Instruction[] = []
  const workCache = new Map<Fn | Loop, number>()
  const onWords = (op: 'add' | 'mul', a: Instruction, b: Instruction): Instruction =>
    values.apply(op, 'int', 'int', [a, b])

  function workOf(fn: Fn, loop?: Loop): number {
    const workOfStep = ({ op, type, callee, loop: inner }: Expr): number =>
      callee
        ? workOf(callee)
        : op === 'loop' && inner
          ? inner.limit * workOf(fn, inner)
          : sizeOf(type)
    const work =
      workCache.get(loop ?? fn) ??
      blockOf(fn, loop).reduce((sum, expr) => sum + workOfStep(expr), 0)
    workCache.set(loop ?? fn, work)
    return work
  }

  function readTable(row: Instruction, lane: number): Instruction {
    if (row.op !== 'constant')
      return values.make('read', [onWords('mul', row, values.word(16))], 4 * lane)
    const entry = 4 * row.data + lane
    entries[entry] ??= values.create('given', { data: 4 * entry, rate: 'once' })
    return entries[entry]
  }

  function readResource(resource: Resource, coordinates: Instruction[]): Instruction[] {
    const { width, height, channels, data } = resource
    const [i, j] = coordinates.map((x) => values.apply('convert', 'int', 'float', [x]))
    const index = onWords('add', onWords('mul', j, values.word(width)), i)
    // Clamp the index, since unused lanes may hold any value.
    const texel = values.make('unsignedMin', [index, values.word(width * height - 1)])
    return Array.from({ length: channels }, (_, channel) => {
      if (data.length <= MAX_COPIED_NUMBERS) {
        const offset = onWords('mul', texel, values.word(4 * channels))
        return values.make('gather', [offset], memory.holdingCopyOf(resource) + 4 * channel)
      }
      const number = onWords(
        'add',
        onWords('mul', texel, values.word(channels)),
        values.word(channel),
      )
      return values.make('fetch', [number], memory.importing(resource))
    })
  }

  /**
   * Returns a loop's iteration count, or NaN if it is unknown. A count from the table is recorded as
   * an assumption.
   */
  function iterationsOf(count: Instruction): number {
    if (count.op === 'constant') return count.data
    const [entry] = count.args
    if (count.op !== 'truncate' || entry.op !== 'given' || entry.rate !== 'once') return Number.NaN
    assumptions.push([entry.data / 4, table[entry.data / 4]])
    return Math.trunc(table[entry.data / 4])
  }

  /** Keeps a loop as a loop. Its body is translated once, with variables for its counter and its states. */
  function roll({
    loop,
    count: [count],
    states,
    first,
    iterate,
  }: LoopAhead<Instruction[]>): Instruction[][] {
    const within = values.count + 1
    const counter = values.create('variable', { within })
    const variables = first.map((parts) => parts.map(() => values.create('variable', { within })))
    const nexts = iterate([counter], variables)
    const carried = variables.flatMap((parts, index) =>
      parts.map((variable, c) => ({
        variable,
        first: first[index][c],
        next: nexts[index][c],
        stops: !!states[index].data[0],
      })),
    )
    const isInside = (value: Instruction): boolean => value.within === within
    const body = inOrder(
      carried.map(({ next }) => next),
      isInside,
    )
    const used = [
      count,
      ...carried.flatMap((state) => [state.first, state.next]),
      ...body.flatMap(({ args }) => args),
    ]
    const args = [...new Set(used)].filter((value) => !isInside(value))
    const outer = args.reduce((inner, arg) => Math.max(inner, arg.within), 0)
    const rolled: Rolled = { counter, count, limit: loop.limit, states: carried, body, results: [] }
    const whole = values.create('loop', { args, within: outer, loop: rolled })
    const results = variables.map((parts) =>
      parts.map(() => values.create('result', { args: [whole], within: outer })),
    )
    rolled.results.push(...results.flat())
    return results
  }

  const coarse: Flat['coarse'] = { outputs: [], targets: [] }
  function interpolated(value: Instruction): Instruction {
    const address = memory.array()
    coarse.outputs.push(values.create('output', { args: [value], data: coarse.targets.length }))
    coarse.targets.push(address)
    return values.create('given', { data: address })
  }

  function step(expr: Expr, args: Instruction[][]): Instruction[] {
    const { op, type, data, callee } = expr
    if (callee && isMarker(callee)) return args[0].map(interpolated)
    if (callee)
      return callee.resource ? readResource(callee.resource, args[0]) : inline(callee, args)
    if (op === 'literal') return data.map((value) => values.constantOf(value, type))
    if (op === 'load')
      return Array.from({ length: sizeOf(type) }, (_, c) => readTable(args[0][0], data[0] + c))
    return byComponent(expr, args, (scalarOp, result, operands) =>
      values.apply(scalarOp, result, expr.args[0].type, operands),
    )
  }

  const inline = (fn: Fn, args: Instruction[][]): Instruction[] =>
    walk(fn, args, {
      step,
      loop(ahead) {
        const turns = Math.min(iterationsOf(ahead.count[0]), ahead.loop.limit)
        const isShort =
          turns * workOf(fn, ahead.loop) <= MOST_UNROLLED_LOOP && values.count < MOST_UNROLLED
        return isShort ? runIterations(ahead, turns, (turn) => [values.word(turn)]) : roll(ahead)
      },
    })

  const point = axes.map((rate, axis) => values.create('given', { rate, data: memory.axes[axis] }))
  const outputs = inline(shader, [point, [values.word(0)]]).map((value, channel) =>
    values.create('output', { args: [value], data: channel }),
  )
  return { outputs, coarse, assumptions }
}

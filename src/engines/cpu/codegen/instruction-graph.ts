/**
 * The cpu engine's form of a program: a graph of instructions, each on four samples at once. An
 * instruction's rate says what it varies with, and so how rarely it can be computed.
 *
 * `flatten` builds the graph, `memoise` caches lattice work in it, `schedule` sorts it into passes by
 * rate, and `emit` writes those as WebAssembly.
 */
import type { VECTOR_OPCODES } from '../../../wasm/binary.ts'

/**
 * How often a value changes within a block. `once` is constant, and `column`, `row` and `sample` vary
 * with what they name. A `latticeRow` value changes only on some rows, as the floor of y does. A
 * `cell` value depends on the lattice row and the column.
 */
export type Rate = 'once' | 'column' | 'row' | 'latticeRow' | 'cell' | 'sample'

export type Opcode =
  | keyof typeof VECTOR_OPCODES // data: a shift's bits
  | 'constant' // data: its bits
  | 'given' // data: the address at which the caller puts it
  | 'read' // [byte offsets, all alike], data: the address
  | 'gather' // [byte offsets], data: the address
  | 'fetch' // [indices], data: the number of the imported function that reads a large resource
  | 'variable' // of a loop
  | 'loop' // args: all that its body takes from outside
  | 'memo' // args: the same
  | 'result' // [loop or memo]
  | 'output' // [value], data: the channel

export interface Instruction {
  readonly id: number
  readonly op: Opcode
  readonly args: readonly Instruction[]
  readonly data: number
  readonly rate: Rate
  /** The values whose change forces this one to be recomputed. Used at the rates `latticeRow` and `cell`. */
  readonly keys: readonly Instruction[]
  /** The id of the counter of the innermost loop that it depends on, or 0. */
  readonly within: number
  readonly loop?: Rolled
  readonly memo?: Memo
}

/** Steps whose results are cached for each column, and recomputed only when one of their keys changes. */
export interface Memo {
  readonly keys: readonly Instruction[]
  readonly body: readonly Instruction[]
  /** The results as later steps refer to them. `sources` has the matching instructions of the body. */
  readonly results: readonly Instruction[]
  readonly sources: readonly Instruction[]
}

/** A loop that was not unrolled. */
export interface Rolled {
  readonly counter: Instruction
  readonly count: Instruction
  readonly limit: number
  readonly states: readonly {
    variable: Instruction
    first: Instruction
    next: Instruction
    stops: boolean
  }[]
  readonly body: readonly Instruction[]
  /** One for each state. */
  readonly results: Instruction[]
}

/** A value with more keys than this is recomputed on every row. */
const MOST_KEYS = 16
const STEPWISE: readonly Opcode[] = ['floor', 'less']
const bits = new DataView(new ArrayBuffer(4))

function rateOf(args: readonly Instruction[]): Rate {
  const has = (rate: Rate): boolean => args.some((arg) => arg.rate === rate)
  const isAcross = has('column') || has('cell')
  if (has('sample') || (isAcross && has('row'))) return 'sample'
  if (has('row')) return 'row'
  if (has('cell') || has('latticeRow')) return isAcross ? 'cell' : 'latticeRow'
  return isAcross ? 'column' : 'once'
}

export function floatOf({ data }: Instruction): number {
  bits.setInt32(0, data)
  return bits.getFloat32(0)
}

/** Builds instructions. A common subexpression is built once. */
export class Builder {
  count = 0
  private readonly known = new Map<string, Instruction>()

  /** Creates an instruction that is never merged with another. */
  create(op: Opcode, details: Partial<Instruction>): Instruction {
    const { args = [], data = 0, rate = 'sample', keys = [], within = 0, loop } = details
    return { id: ++this.count, op, args, data, rate, keys, within, loop }
  }

  /** Returns the instruction for an operation, reusing an equal one, and infers its rate. */
  make(op: Opcode, args: Instruction[], data = 0): Instruction {
    let name = op + data
    for (const arg of args) name += ` ${arg.id}`
    const known = this.known.get(name)
    if (known) return known
    let rate = rateOf(args)
    const keys =
      rate === 'latticeRow' || rate === 'cell' ? [...new Set(args.flatMap((arg) => arg.keys))] : []
    const isKey = rate === 'row' && STEPWISE.includes(op)
    if (isKey) rate = 'latticeRow'
    if (keys.length > MOST_KEYS) rate = rate === 'cell' ? 'sample' : 'row'
    const within = args.reduce((inner, arg) => Math.max(inner, arg.within), 0)
    const value = this.create(op, { args, data, rate, keys, within })
    if (isKey) keys.push(value)
    this.known.set(name, value)
    return value
  }

  word(value: number): Instruction {
    return this.make('constant', [], value | 0)
  }

  float(value: number): Instruction {
    bits.setFloat32(0, value)
    return this.word(bits.getInt32(0))
  }
}

/**
 * Returns the instructions that `roots` depend on, each after its arguments. It skips values for which
 * `enters` returns false.
 */
export function inOrder(
  roots: readonly Instruction[],
  enters = (_: Instruction): boolean => true,
): Instruction[] {
  const order: Instruction[] = []
  const seen = new Set<Instruction>()
  const path: { value?: Instruction; rest: Instruction[] }[] = [{ rest: roots.toReversed() }]
  while (path.length > 0) {
    const { value, rest } = path[path.length - 1]
    const next = rest.pop()
    if (!next) {
      path.pop()
      if (value) order.push(value)
    } else if (!seen.has(next) && enters(next)) {
      seen.add(next)
      // A choice's condition, which is its last argument, comes before its sides.
      path.push({
        value: next,
        rest: next.op === 'bitSelect' ? [...next.args] : next.args.toReversed(),
      })
    }
  }
  return order
}

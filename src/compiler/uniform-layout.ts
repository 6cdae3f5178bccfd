/**
 * Lays out the uniform table: values that the CPU computes once for each draw, and the shader
 * reads. It has rows of four 32-bit lanes. A value computed in a loop has a row for every
 * iteration.
 */
import { add, convert, create, isLiteral, literal, merged, mul, named } from './build.ts'
import { interpret, NUMBERS } from './interpret.ts'
import { type Expr, type Fn, type Loop, type Split, sizeOf } from './program.ts'

/** Something that exists twice: in the program that fills the table, and in the shader. */
export interface Pair<T> {
  readonly cpu: T
  readonly gpu: T
}

/** A function body, or the body of a loop in it. */
interface TableScope {
  /** How many times the scope runs, at most, in one call of the function. */
  readonly iterations: number
  /** The index of the current run, from 0 to `iterations - 1`. */
  readonly iteration: Pair<Expr>
  readonly effects: Expr[]
  /** The row that is being filled, and how many of its lanes are taken. */
  open?: { readonly row: Pair<Expr>; used: number }
}

const int = (value: number): Expr => literal(value, 'int')
const both = (make: (side: keyof Pair<unknown>) => Expr): Pair<Expr> => ({
  cpu: make('cpu'),
  gpu: make('gpu'),
})

/** Allocates the table rows of one function, relative to the first row that its caller passes. */
export class TableLayout {
  rows = 0
  readonly #firstRow: Pair<Expr>
  readonly #wordLanes: number
  readonly #scopes = new Map<Loop | undefined, TableScope>()
  readonly #loads = new Map<Expr, Expr>()

  constructor(firstRow: Pair<Expr>, wordLanes: number) {
    this.#firstRow = firstRow
    this.#wordLanes = wordLanes
    this.#scopes.set(undefined, { iterations: 1, iteration: both(() => int(0)), effects: [] })
  }

  /** Starts the scope of a loop. `loop` and `parent` are the CPU's copies, which identify the scopes. */
  enterLoop(loop: Loop, parent: Loop | undefined, index: Pair<Expr>): void {
    const outer = this.#scope(parent)
    const iteration = both((side) =>
      parent ? add(mul(outer.iteration[side], loop.limit), index[side]) : index[side],
    )
    this.#scopes.set(loop, { iterations: outer.iterations * loop.limit, iteration, effects: [] })
    this.#loads.set(index.cpu, index.gpu)
  }

  /** Reserves `count` rows for each iteration of `loop`, and returns the current iteration's first row. */
  reserve(count: number, loop: Loop | undefined): Pair<Expr> {
    const { iterations, iteration } = this.#scope(loop)
    const start = this.rows
    this.rows += count * iterations
    return both((side) => add(add(this.#firstRow[side], start), mul(iteration[side], count)))
  }

  /** Returns the shader's copy of a CPU value, allocating its lanes on first use. */
  readonly load = (base: Expr): Expr => {
    if (isLiteral(base)) return base
    const loaded = this.#loads.get(base) ?? this.#loadNew(base)
    this.#loads.set(base, loaded)
    return loaded
  }

  /** Returns `base + offset` as one value in the shader. */
  readonly join = ({ base, offset }: Split): Expr => {
    if (!base) return offset as Expr
    return offset ? add(this.load(base), offset) : this.load(base)
  }

  /** Makes sure that the CPU runs `effect`. */
  keep(effect: Expr): void {
    this.#scope(effect.within.at(-1)).effects.push(effect)
  }

  effectsIn(loop?: Loop): readonly Expr[] {
    return this.#scope(loop).effects
  }

  #scope(loop: Loop | undefined): TableScope {
    return this.#scopes.get(loop) as TableScope
  }

  #loadNew(base: Expr): Expr {
    const { type } = base
    if (type === 'int' || type === 'bool') return convert(type, this.load(convert('float', base)))
    const loop = base.within.at(-1)
    const scope = this.#scope(loop)
    const lanes = type === 'uint' ? this.#wordLanes : sizeOf(type)
    if (!scope.open || scope.open.used + lanes > 4) {
      scope.open = { row: this.reserve(1, loop), used: 0 }
    }
    const { row, used } = scope.open
    scope.open.used += lanes
    this.keep(create('store', type, [row.cpu, base], { data: [used] }))
    return named(base.name, merged('load', type, [row.gpu], { data: [used] }))
  }
}

/**
 * Runs a table-filling function into `table`, from `firstRow`. With one lane to a word, words are
 * stored as their bits; with four, as bytes in floats, lowest first.
 */
export function fillTable(
  table: Float32Array,
  firstRow: number,
  { filler, wordLanes }: { readonly filler: Fn; readonly wordLanes: number },
  anchor: number[],
  inputs: readonly number[],
): void {
  const words = new Int32Array(table.buffer, table.byteOffset, table.length)
  interpret(filler, [anchor], NUMBERS, {
    inputs,
    store(row, lane, value, type) {
      const index = (firstRow + row) * 4 + lane
      if (type !== 'uint') table.set(value, index)
      else if (wordLanes === 1) words[index] = value[0]
      else
        for (let byte = 0; byte < 4; byte++) table[index + byte] = (value[0] >>> (8 * byte)) & 255
    },
  })
}

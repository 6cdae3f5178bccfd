/**
 * The per-draw table: values that the CPU computes and the shader reads. It has rows of four
 * 32-bit lanes. A value computed in a loop has a row for every turn.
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
interface Scope {
  /** How many times it runs in one call of the function. */
  readonly turns: number
  /** Which of those times this is. */
  readonly turn: Pair<Expr>
  readonly effects: Expr[]
  open?: { readonly row: Pair<Expr>; used: number }
}

const int = (value: number): Expr => literal(value, 'int')
const both = (make: (side: keyof Pair<unknown>) => Expr): Pair<Expr> => ({
  cpu: make('cpu'),
  gpu: make('gpu'),
})

/** Hands out the rows of one function, counted from the row that its caller passes. */
export class TableLayout {
  rows = 0
  readonly #firstRow: Pair<Expr>
  readonly #wordLanes: number
  readonly #scopes = new Map<Loop | undefined, Scope>()
  readonly #loads = new Map<Expr, Expr>()

  constructor(firstRow: Pair<Expr>, wordLanes: number) {
    this.#firstRow = firstRow
    this.#wordLanes = wordLanes
    this.#scopes.set(undefined, { turns: 1, turn: both(() => int(0)), effects: [] })
  }

  /** Loops are known by their CPU side. */
  enterLoop(loop: Loop, parent: Loop | undefined, index: Pair<Expr>): void {
    const outer = this.#scope(parent)
    const turn = both((side) =>
      parent ? add(mul(outer.turn[side], loop.limit), index[side]) : index[side],
    )
    this.#scopes.set(loop, { turns: outer.turns * loop.limit, turn, effects: [] })
    this.#loads.set(index.cpu, index.gpu)
  }

  /** Sets aside `count` rows for each turn of `loop`, and gives the first of this turn's. */
  reserve(count: number, loop: Loop | undefined): Pair<Expr> {
    const { turns, turn } = this.#scope(loop)
    const start = this.rows
    this.rows += count * turns
    return both((side) => add(add(this.#firstRow[side], start), mul(turn[side], count)))
  }

  /** The shader's copy of a CPU value. */
  readonly load = (base: Expr): Expr => {
    if (isLiteral(base)) return base
    const known = this.#loads.get(base) ?? this.#loadNew(base)
    this.#loads.set(base, known)
    return known
  }

  /** The whole of a split value, in the shader. */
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

  #scope(loop: Loop | undefined): Scope {
    return this.#scopes.get(loop) as Scope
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
      const at = (firstRow + row) * 4 + lane
      if (type !== 'uint') table.set(value, at)
      else if (wordLanes === 1) words[at] = value[0]
      else for (let byte = 0; byte < 4; byte++) table[at + byte] = (value[0] >>> (8 * byte)) & 255
    },
  })
}

/**
 * The program: what every graph lowers to, and what every back end starts from.
 *
 * It is a graph of pure, typed expressions. An expression is created after its arguments, so
 * sorting by `id` gives an order of evaluation. The only cycle is a loop's `state`, whose
 * arguments are its first value and its next one.
 */

import type { Resource } from './resource.ts'
import type { ScalarOp } from './scalar-ops.ts'

/** `int` counts and indexes. `uint` is a word for hashing, which converts to a number as an int32. */
export type Type = 'float' | 'vec2' | 'vec3' | 'vec4' | 'int' | 'uint' | 'bool'

export type Op =
  | ScalarOp // applied to each component; a scalar argument serves all of them
  | 'dot'
  | 'length'
  | 'swizzle' // data: the components to take
  | 'construct'
  | 'literal' // data: the components
  | 'argument' // of the enclosing function
  | 'input' // data: its index in the inputs, which are the time and then the params
  | 'call'
  | 'index' // a loop's counter
  | 'state' // [first, next]: a value that a loop carries. data [1]: the loop may end once it is not 0
  | 'loop' // [count, index, ...effects]: runs the loop. Turns past the count must change no result
  | 'result' // [state, loop]: the state after the last turn
  | 'load' // [row], data: the first lane. Reads the per-draw table
  | 'store' // [row, value], data: the first lane. Writes that table, or a shader's output

export interface Expr {
  readonly id: number
  readonly op: Op
  readonly type: Type
  readonly args: Expr[]
  readonly data: readonly number[]
  /** The loops whose variables this depends on, outermost first. */
  readonly within: readonly Loop[]
  readonly callee?: Fn
  readonly loop?: Loop
  /** What a shader calls it. Any text; targets make it safe. */
  name?: string
  /** Expressions built on this one, so that equal ones are built once. */
  users?: Map<string, Expr>
}

export interface Loop {
  readonly id: number
  /** The most turns it can take, whatever its count. */
  readonly limit: number
  /** The node that made it, for error messages. */
  readonly owner: string
  /** It searches round one sample, so its counter stays in the shader and out of the table. */
  readonly isLocal?: boolean
}

export interface Fn {
  readonly name: string
  readonly params: readonly Expr[]
  readonly result: Expr
  /** Stores, and the loops and calls that hold stores. */
  readonly effects?: readonly Expr[]
  /** The node that it computes. Functions parsed from GLSL have none. */
  readonly owner?: string
  readonly comment?: string
  /** A licence notice that must travel with the code. */
  readonly credit?: string
  readonly kernel?: Kernel
  /** Passes do not look inside it, since a language may write it in a way of its own. Its kernel has a reference. */
  readonly isOpaque?: boolean
  /** It gives the texel of this at its one argument, a whole column and row. That is the only way to read data. */
  readonly resource?: Resource
  /** A finer way to anchor the calls in a program that holds this function. With one, loops keep their sums split too. */
  readonly split?: SplitRule
  /** It lays a point of a map on a surface, for a radius. These limit its first four derivatives along any line. */
  readonly bends?: (radius: number) => readonly number[]
}

/** Gives nothing where it does not apply. `load` makes a base available to the shader, and `usual` gives the call's whole value there. */
export type SplitRule = (
  callee: Fn,
  args: readonly Split[],
  load: (base: Expr) => Expr,
  usual: () => Expr,
) => Split | undefined

/** A value held as `base + offset`: see `split.ts`. A missing part is zero. At least one is present. */
export interface Split {
  readonly base?: Expr
  readonly offset?: Expr
  /** Both parts are whole numbers. */
  readonly whole?: boolean
}

/** What is known of a GLSL function besides its code. */
export interface Kernel {
  /** The same function written independently in float64. Vectors arrive as separate numbers. */
  readonly reference?: (...components: number[]) => number | number[]
  /** Arguments for the reference that the GLSL no longer takes, since they are built into it. */
  readonly settings: readonly number[]
  /** Of each component of its value. */
  readonly ranges: readonly (readonly [number, number])[]
  /** Its range is all of `ranges` even at a constant point. Narrowing it would change released graphs' default ranges. */
  readonly keepsFullRange?: boolean
  /** The steepest that it gets along an axis. */
  readonly slope?: number
  /** Its code is right only to float32, or only in it, so float64 slopes come from the reference. */
  readonly isApproximate?: boolean
  /** Between two lattice rows it is a polynomial in y, so a patch is best widened by `lattice-rows`. */
  readonly hasLatticeRows?: boolean
}

export function sizeOf(type: Type): number {
  return +type.slice(3) || 1
}

/** Past four it is no type of a shader's. Only the CPU runs a result that wide. */
export function floatType(size: number): Type {
  return size === 1 ? 'float' : (`vec${size}` as Type)
}

/** The expressions that `roots` need, in order of evaluation. */
export function reachable(roots: readonly Expr[]): Expr[] {
  const found = new Set(roots)
  for (const expr of found) for (const arg of expr.args) found.add(arg)
  return [...found].sort((a, b) => a.id - b.id)
}

/** All that a function computes, in order of evaluation. */
export const bodyOf = (fn: Fn): Expr[] => reachable([fn.result, ...(fn.effects ?? [])])

/** A function's expressions by the loop that runs them; those outside any are under `undefined`. */
export type Schedule = ReadonlyMap<Loop | undefined, readonly Expr[]>

const schedules = new WeakMap<Fn, Schedule>()

/** Puts each expression as far out of the loops as its arguments allow. */
export function schedule(fn: Fn): Schedule {
  const known = schedules.get(fn)
  if (known) return known
  const blocks = new Map<Loop | undefined, Expr[]>()
  for (const expr of bodyOf(fn)) {
    const loop = expr.within.at(-1)
    if (!blocks.get(loop)?.push(expr)) blocks.set(loop, [expr])
  }
  schedules.set(fn, blocks)
  return blocks
}

export function blockOf(fn: Fn, loop?: Loop): readonly Expr[] {
  return schedule(fn).get(loop) ?? []
}

export function statesOf(fn: Fn, loop?: Loop): Expr[] {
  return blockOf(fn, loop).filter((expr) => expr.op === 'state')
}

/** `main` and every function that it reaches, each after those it calls. */
export function functionsOf(main: Fn, found = new Set<Fn>()): Set<Fn> {
  if (found.has(main)) return found
  for (const { callee } of bodyOf(main)) if (callee) functionsOf(callee, found)
  return found.add(main)
}

/**
 * The program: what every graph lowers to, and what every back end starts from.
 *
 * It is a graph of pure, typed expressions. An expression is created after its arguments, so
 * sorting by `id` gives an order of evaluation. The only cycle is a loop's `state`, whose
 * arguments are its first value and its next one.
 *
 * The rest of this folder builds programs (`build`, `loops`), runs them (`interpret`, `javascript`,
 * `batch`), analyses them (`range`, `cost`) and rewrites them (`anchor`, `differentiate`, `widen`
 * and others). A pass that keeps loops is written with `expand`, and one that runs or unrolls them
 * with `walk`.
 */

import type { Resource } from './resource.ts'
import type { ScalarOp } from './scalar-ops.ts'

/**
 * `int` is for counters and indices. `uint` is a 32-bit word for hashing, which converts to a
 * number as an int32.
 */
export type Type = 'float' | 'vec2' | 'vec3' | 'vec4' | 'int' | 'uint' | 'bool'

export type Op =
  | ScalarOp // applied to each component; a scalar argument serves all of them
  | 'dot'
  | 'length'
  | 'swizzle' // data: the components to take
  | 'construct'
  | 'literal' // data: the components
  | 'argument' // a parameter of the enclosing function
  | 'input' // data: its index in the inputs, which are the time and then the params
  | 'call'
  | 'index' // a loop's counter
  | 'state' // [first, next]: a value that a loop carries. data [1]: the loop may end once it is not 0
  | 'loop' // [count, index, ...effects]: runs the loop. Iterations past the count must change no result
  | 'result' // [state, loop]: the state after the last iteration
  | 'load' // [row], data: the first lane. Reads the uniform table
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
  /**
   * The suggested variable name in shaders. It may be any text: each language makes it a safe
   * identifier.
   */
  name?: string
  /** A cache of the expressions built on this one, so that equal ones are built once. */
  users?: Map<string, Expr>
}

export interface Loop {
  readonly id: number
  /** The most iterations that the loop can run, whatever its count. */
  readonly limit: number
  /** The node that made the loop, for error messages. */
  readonly owner: string
  /**
   * Whether the loop searches the neighbourhood of one sample. Its counter then stays in the
   * shader, out of the uniform table.
   */
  readonly isLocal?: boolean
}

export interface Fn {
  readonly name: string
  readonly params: readonly Expr[]
  readonly result: Expr
  /** Stores, and the loops and calls that hold stores. */
  readonly effects?: readonly Expr[]
  /** The node that the function computes. Undefined for functions parsed from GLSL. */
  readonly owner?: string
  readonly comment?: string
  /** A licence notice that must travel with the code. */
  readonly credit?: string
  readonly kernel?: Kernel
  /**
   * Whether passes must not look inside the function, since a language may write it in a way of its
   * own. Its kernel must have a reference.
   */
  readonly isOpaque?: boolean
  /**
   * Set on a function that returns this resource's texel at its one argument, an integer column and
   * row. That is the only way for a program to read data.
   */
  readonly resource?: Resource
  /**
   * A more precise rule for anchoring calls, which applies to any program that contains this
   * function. In such a program, loops keep their sums split too.
   */
  readonly split?: SplitRule
  /**
   * Set on a function that maps a point of a flat map onto a curved surface of a given radius.
   * Returns bounds on the mapping's first four derivatives along any line.
   */
  readonly bends?: (radius: number) => readonly number[]
}

/**
 * Splits a call's result into a base and an offset, or returns undefined where the rule does not
 * apply. `load` makes a base available to the shader, and `usual` returns the call's unsplit value
 * in the shader.
 */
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
  /** The range of each component of the result. */
  readonly ranges: readonly (readonly [number, number])[]
  /**
   * Whether range analysis uses `ranges` even at a constant point. Narrowing it there would change
   * released graphs' default ranges.
   */
  readonly keepsFullRange?: boolean
  /** The kernel's steepest slope along an axis. */
  readonly slope?: number
  /**
   * Whether the GLSL is accurate only to float32, or works only in float32. Float64 slopes then
   * come from the reference.
   */
  readonly isApproximate?: boolean
  /**
   * Whether the kernel is a polynomial in y between two lattice rows, so that a patch is best
   * widened by `lattice-rows.ts`.
   */
  readonly hasLatticeRows?: boolean
}

/** The number of components: N for `vecN`, and 1 for a scalar. */
export function sizeOf(type: Type): number {
  return +type.slice(3) || 1
}

/**
 * The float type with `size` components. Above four it is not a shader type, and only the CPU can
 * run it.
 */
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
export type BlocksByLoop = ReadonlyMap<Loop | undefined, readonly Expr[]>

const schedules = new WeakMap<Fn, BlocksByLoop>()

/** Puts each expression as far out of the loops as its arguments allow. */
export function schedule(fn: Fn): BlocksByLoop {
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

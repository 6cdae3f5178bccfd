/**
 * A shading language is a table of handlers. `functions` and `expressions` write any program in the
 * syntax that C, GLSL, HLSL and WGSL share, and ask the table wherever they differ. `module` puts
 * those functions together with all that they need to compile.
 */
import type { Expr, Op, Type } from '../compiler/program.ts'

/** Text, and its precedence: the higher, the less often it needs brackets. */
export type Code = readonly [text: string, precedence: number]

/** The precedence of a name or a call. */
export const ATOM = 9

/** An expression that is being written. */
export interface Step extends Expr {
  /** The text of each argument. */
  readonly texts: string[]
  /** An argument, in brackets if it binds less tightly than `precedence`. */
  operand(index: number, precedence: number): string
  /** The shader's name for one of the language's helpers. */
  helper(name: string): string
}

export interface Language {
  /** Lines that begin every module. */
  readonly preamble: readonly string[]
  /**
   * Whether the language lacks unsigned integers and bit operators, and indexes uniforms only by
   * loop counters.
   */
  readonly lacksIntegers?: boolean
  isReserved(name: string): boolean
  typeName(type: Type): string
  /** Declares a parameter, or a local variable if `keyword` is given. */
  variable(type: string, name: string, keyword?: 'let' | 'var'): string
  signature(type: string, name: string, params: string): string
  /** Writes a vector constructor. `isSplat` says that all the components are the same. */
  construct(type: string, parts: string[], isSplat: boolean): string
  /** Overrides how an expression is written. Returns false or undefined to use the shared syntax. */
  step?(step: Step): Code | false | undefined
  /** Built-in functions that are not named after their operation. */
  readonly builtIns?: Partial<Record<Op, string>>
  /**
   * The source of functions that `step` may call, callees first. `$name` is a placeholder for a
   * helper's name in the shader.
   */
  readonly helpers?: Readonly<Record<string, string>>
  /**
   * Declares the floats that the host sets. Each of `members` is a name, a comment and a default.
   * Returns the lines, and the prefix to put before a name to read it.
   */
  uniforms(name: string, members: string[][], storage?: string): [lines: string[], prefix: string]
  /** Declares an array of `vec4`, as a parameter. */
  array(name: string, length: number): string
  /** The qualifier that turns the declaration from `array` into a uniform. */
  readonly uniform: string
  readonly data: DataSyntax
}

/** How a language holds a resource. */
export interface DataSyntax {
  /** Declares a constant array. Undefined if the language has none. */
  array?(type: string, name: string, items: string[]): string
  /** The type of a float texture. */
  readonly textureType: string
  /** Declares the shader's float texture number `slot`. */
  texture(name: string, slot: number): string
  /** Reads a texture, unfiltered, at the integer coordinates `at`. */
  texel(name: string, at: string, width: number, height: number): string
}

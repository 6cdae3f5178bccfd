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
  /** Of its arguments. */
  readonly texts: string[]
  /** An argument, in brackets if it binds less tightly than `precedence`. */
  operand(index: number, precedence: number): string
  /** The shader's name for one of the language's helpers. */
  helper(name: string): string
}

export interface Language {
  /** Lines that begin every module. */
  readonly preamble: readonly string[]
  /** It has no unsigned integers or bit operators, and indexes uniforms only by loop counters. */
  readonly lacksIntegers?: boolean
  isReserved(name: string): boolean
  typeName(type: Type): string
  /** A parameter, or with `keyword` a variable. */
  variable(type: string, name: string, keyword?: 'let' | 'var'): string
  signature(type: string, name: string, params: string): string
  /** A vector from its parts. */
  construct(type: string, parts: string[], isSplat: boolean): string
  /** Writes a step in place of the shared syntax. It may give nothing, to leave it to that. */
  step?(step: Step): Code | false | undefined
  /** Built-in functions that are not named after their operation. */
  readonly builtIns?: Partial<Record<Op, string>>
  /** Functions that `step` may call, each after those it calls. `$name` stands for one's name in the shader. */
  readonly helpers?: Readonly<Record<string, string>>
  /** Declares floats that the host sets, from each one's name, comment and default. Gives the lines, and what goes before a name to read it. */
  uniforms(name: string, members: string[][], storage?: string): [lines: string[], prefix: string]
  /** An array of `vec4`, as a parameter. */
  array(name: string, length: number): string
  /** What makes that a uniform. */
  readonly uniform: string
  readonly data: DataSyntax
}

/** How a language holds a resource. */
export interface DataSyntax {
  /** A constant array, where the language has them. */
  array?(type: string, name: string, items: string[]): string
  /** The type of a float texture. */
  readonly textureType: string
  /** Declares the shader's float texture number `slot`. */
  texture(name: string, slot: number): string
  /** Reads it, unfiltered, at whole coordinates. */
  texel(name: string, at: string, width: number, height: number): string
}

/** Writes one expression in a shading language. */

import {
  type Dialect,
  type Expr,
  type Fn,
  type Op,
  sizeOf,
  type Type,
} from '../compiler/program.ts'
import { typeName } from './dialects.ts'
import { type LimbHelper, limbCode } from './limbs.ts'
import { floatLiteral } from './literals.ts'

/** Text, and how tightly it binds: higher needs brackets less often. */
export type Code = readonly [text: string, binding: number]

export const ATOM = 9
const NEGATION = 8

const INFIX: Partial<Record<Op, readonly [symbol: string, binding: number]>> = {
  mul: ['*', 7],
  div: ['/', 7],
  add: ['+', 6],
  sub: ['-', 6],
  less: ['<', 4],
  shiftRight: ['>>', 3],
  or: ['|', 3],
  and: ['&', 3],
  xor: ['^', 3],
}

const HLSL_NAMES: Partial<Record<Op, string>> = { fract: 'frac', mix: 'lerp' }

/** How a shader reaches what lies outside its functions. */
export interface Linkage {
  readonly dialect: Dialect
  callee(fn: Fn): string
  input(place: number): string
  native(fn: Fn, name: string): string | undefined
  load(row: string, lane: number, type: Type): string
  /** The name of a helper that does `uint` arithmetic on floats, where the language has no `uint`. */
  limbs(helper: LimbHelper): string
}

function literalCode({ type, data }: Expr, dialect: Dialect): string {
  if (type === 'uint') return `${data[0] >>> 0}u`
  if (type === 'int') return `${data[0]}`
  if (type === 'bool') return `${!!data[0]}`
  const components = data.map(floatLiteral)
  return type === 'float' ? components[0] : constructorCode(type, components, dialect)
}

function constructorCode(type: Type, parts: string[], dialect: Dialect): string {
  const isRepeated =
    dialect !== 'hlsl' && parts.length === sizeOf(type) && parts.every((part) => part === parts[0])
  return `${typeName(type, dialect)}(${isRepeated ? parts[0] : parts.join(', ')})`
}

export const swizzleCode = (components: readonly number[]): string =>
  `.${components.map((component) => 'xyzw'[component]).join('')}`

export function expressionCode(expr: Expr, args: Code[], linkage: Linkage): Code {
  const { op, type, data, callee } = expr
  const { dialect } = linkage
  const cast = (to: Type, text: string): string => `${typeName(to, dialect)}(${text})`
  const texts = args.map(([text]) => text)
  const operand = (place: number, binding: number): string =>
    args[place][1] < binding ? `(${texts[place]})` : texts[place]

  const involvesWord = type === 'uint' || expr.args[0]?.type === 'uint'
  const onLimbs = involvesWord && dialect === 100 && limbCode(expr, texts, linkage.limbs)
  if (onLimbs) return [onLimbs, ATOM]
  if (op === 'convert') {
    const isViaInt = involvesWord && ![type, expr.args[0].type].includes('int')
    return [cast(type, isViaInt ? cast('int', texts[0]) : texts[0]), ATOM]
  }
  // The remainder of WGSL and HLSL keeps the sign.
  if (op === 'mod' && typeof dialect === 'string')
    return [`${operand(0, 6)} - ${operand(1, 7)} * floor(${operand(0, 7)} / ${operand(1, 8)})`, 6]

  const infix = INFIX[op]
  if (infix) {
    const [symbol, binding] = infix
    // WGSL wants brackets round all that a bit operator takes.
    const right = operand(1, binding < 4 ? NEGATION : binding + 1)
    if (binding === 6 && right[0] === '-' && args[1][1] >= NEGATION) {
      return [`${operand(0, binding)} ${op === 'add' ? '-' : '+'} ${right.slice(1)}`, binding]
    }
    return [`${operand(0, binding < 4 ? NEGATION : binding)} ${symbol} ${right}`, binding]
  }
  if (op === 'neg') return [`-${operand(0, ATOM)}`, NEGATION]
  if (op === 'select')
    return dialect === 'wgsl'
      ? [`select(${texts.reverse().join(', ')})`, ATOM]
      : [`${operand(0, 2)} ? ${operand(1, 2)} : ${operand(2, 1)}`, 1]
  if (op === 'literal') {
    const text = literalCode(expr, dialect)
    return [text, text[0] === '-' ? NEGATION : ATOM]
  }
  if (op === 'swizzle') return [operand(0, ATOM) + swizzleCode(data), ATOM]
  if (op === 'construct') return [constructorCode(type, texts, dialect), ATOM]
  if (op === 'input') return [linkage.input(data[0]), ATOM]
  if (op === 'load') return [linkage.load(texts[0], data[0], type), ATOM]
  const name = callee ? linkage.callee(callee) : (dialect === 'hlsl' && HLSL_NAMES[op]) || op
  // WGSL's functions do not spread a scalar over a vector.
  const mustSpread = dialect === 'wgsl' && !callee && sizeOf(type) > 1
  const passed = texts.map((text, place) =>
    mustSpread && expr.args[place].type !== type ? cast(type, text) : text,
  )
  return [`${name}(${passed.join(', ')})`, ATOM]
}

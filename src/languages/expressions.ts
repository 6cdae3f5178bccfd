/** Writes one expression in a shading language. */
import { type Expr, type Fn, type Op, sizeOf, type Type } from '../compiler/program.ts'
import { ATOM, type Code, type Language, type Step } from './language.ts'
import { floatLiteral } from './literals.ts'

/** The precedence of unary minus: above every infix operator, and below `ATOM`. */
const NEGATION = 8

const INFIX: Partial<Record<Op, readonly [symbol: string, precedence: number]>> = {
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

/** How a shader reaches what lies outside its functions. */
export interface Linkage extends Pick<Step, 'helper'> {
  readonly language: Language
  /**
   * Whether the code is for export. Our own shaders also break at the end of a loop's body, since
   * llvmpipe runs the body of the iteration whose condition fails.
   */
  readonly isSnippet?: boolean
  callee(fn: Fn): string
  input(index: number): string
  load(row: string, lane: number, type: Type): string
}

export const swizzleCode = (components: readonly number[]): string =>
  `.${components.map((component) => 'xyzw'[component]).join('')}`

/** Writes `mod` out with `floor`, for a language whose own remainder keeps the sign of the dividend. */
export const flooredRemainder = ({ op, operand }: Step): Code | false =>
  op === 'mod' && [
    `${operand(0, 6)} - ${operand(1, 7)} * floor(${operand(0, 7)} / ${operand(1, 8)})`,
    6,
  ]

export function expressionCode(expr: Expr, args: Code[], linkage: Linkage): Code {
  const { op, type, data, callee } = expr
  const { language, helper } = linkage
  const cast = (to: Type, text: string): string => `${language.typeName(to)}(${text})`
  const texts = args.map(([text]) => text)
  const operand = (index: number, precedence: number): string =>
    args[index][1] < precedence ? `(${texts[index]})` : texts[index]
  const vector = (parts: string[]): string =>
    language.construct(
      language.typeName(type),
      parts,
      parts.length === sizeOf(type) && parts.every((part) => part === parts[0]),
    )

  const overridden = language.step?.({ ...expr, texts, operand, helper })
  if (overridden) return overridden
  if (op === 'convert') {
    const types = [type, expr.args[0].type]
    const isViaInt = types.includes('uint') && !types.includes('int')
    return [cast(type, isViaInt ? cast('int', texts[0]) : texts[0]), ATOM]
  }
  const infix = INFIX[op]
  if (infix) {
    const [symbol, precedence] = infix
    // WGSL requires brackets around any compound operand of a bit operator.
    const right = operand(1, precedence < 4 ? NEGATION : precedence + 1)
    // Write `a + -b` as `a - b`, and `a - -b` as `a + b`.
    if (precedence === 6 && right[0] === '-' && args[1][1] >= NEGATION) {
      return [`${operand(0, precedence)} ${op === 'add' ? '-' : '+'} ${right.slice(1)}`, precedence]
    }
    return [`${operand(0, precedence < 4 ? NEGATION : precedence)} ${symbol} ${right}`, precedence]
  }
  if (op === 'neg') return [`-${operand(0, ATOM)}`, NEGATION]
  if (op === 'select') return [`${operand(0, 2)} ? ${operand(1, 2)} : ${operand(2, 1)}`, 1]
  if (op === 'literal') {
    const scalars: Partial<Record<Type, string>> = {
      uint: `${data[0] >>> 0}u`,
      int: `${data[0]}`,
      bool: `${!!data[0]}`,
      float: floatLiteral(data[0]),
    }
    const text = scalars[type] ?? vector(data.map(floatLiteral))
    return [text, text[0] === '-' ? NEGATION : ATOM]
  }
  if (op === 'swizzle') return [operand(0, ATOM) + swizzleCode(data), ATOM]
  if (op === 'construct') return [vector(texts), ATOM]
  if (op === 'input') return [linkage.input(data[0]), ATOM]
  if (op === 'load') return [linkage.load(texts[0], data[0], type), ATOM]
  const name = callee ? linkage.callee(callee) : (language.builtIns?.[op] ?? op)
  return [`${name}(${texts.join(', ')})`, ATOM]
}

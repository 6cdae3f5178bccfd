/** Writes one expression as GLSL. */
import { type Expr, type Fn, type Op, sizeOf, type Type } from '../compiler/program.ts'
import { type LimbHelper, limbCode } from './limbs.ts'

/** Text, and how tightly it binds: higher needs brackets less often. */
export type Code = readonly [text: string, binding: number]

export const ATOM = 9
const NEGATION = 8

const INFIX: Partial<Record<Op, readonly [symbol: string, binding: number]>> = {
  mul: ['*', 7],
  div: ['/', 7],
  add: ['+', 6],
  sub: ['-', 6],
  shiftRight: ['>>', 5],
  less: ['<', 4],
  or: ['|', 3],
}

/** How a shader reaches what lies outside its functions. */
export interface Linkage {
  callee(fn: Fn): string
  input(place: number): string
  native(fn: Fn, name: string): string
  load(row: string, lane: number, type: Type): string
  /** The name of a helper that does `uint` arithmetic on floats, where the language has no `uint`. */
  limbs?(helper: LimbHelper): string
}

const FLOAT32_MAX = 3.4028234e38

/** The shortest text that gives the same float32. GLSL has no way to write infinity or NaN. */
export function floatLiteral(value: number): string {
  if (Number.isNaN(value)) return '(0.0 / 0.0)'
  const single = Math.fround(Math.max(-FLOAT32_MAX, Math.min(FLOAT32_MAX, value)))
  let shortest = single
  const isExactWhole = Number.isInteger(single) && Math.abs(single) < 1e10
  for (let digits = 9; digits > 0 && !isExactWhole; digits--) {
    const rounded = Number(single.toPrecision(digits))
    if (Math.fround(rounded) === single) shortest = rounded
  }
  return `${shortest}`.replace(/^-?\d+$/, '$&.0')
}

function literalCode({ type, data }: Expr): string {
  if (type === 'uint') return `${data[0] >>> 0}u`
  if (type === 'int') return `${data[0]}`
  if (type === 'bool') return `${!!data[0]}`
  const components = data.map(floatLiteral)
  return type === 'float' ? components[0] : constructorCode(type, components)
}

function constructorCode(type: Type, parts: string[]): string {
  const isRepeated = parts.length === sizeOf(type) && parts.every((part) => part === parts[0])
  return `${type}(${isRepeated ? parts[0] : parts.join(', ')})`
}

export const swizzleCode = (components: readonly number[]): string =>
  `.${components.map((component) => 'xyzw'[component]).join('')}`

export function expressionCode(expr: Expr, args: Code[], linkage: Linkage): Code {
  const { op, type, data, callee } = expr
  const texts = args.map(([text]) => text)
  const operand = (place: number, binding: number): string =>
    args[place][1] < binding ? `(${texts[place]})` : texts[place]

  const involvesWord = type === 'uint' || expr.args[0]?.type === 'uint'
  const onLimbs = involvesWord && linkage.limbs && limbCode(expr, texts, linkage.limbs)
  if (onLimbs) return [onLimbs, ATOM]
  if (op === 'convert' && involvesWord && ![type, expr.args[0].type].includes('int')) {
    return [`${type}(int(${texts[0]}))`, ATOM]
  }

  const infix = INFIX[op]
  if (infix) {
    const [symbol, binding] = infix
    const right = operand(1, binding + 1)
    if (binding === 6 && right[0] === '-' && args[1][1] >= NEGATION) {
      return [`${operand(0, binding)} ${op === 'add' ? '-' : '+'} ${right.slice(1)}`, binding]
    }
    return [`${operand(0, op === 'or' ? NEGATION : binding)} ${symbol} ${right}`, binding]
  }
  if (op === 'neg') return [`-${operand(0, ATOM)}`, NEGATION]
  if (op === 'select') return [`${operand(0, 2)} ? ${operand(1, 2)} : ${operand(2, 1)}`, 1]
  if (op === 'literal') {
    const text = literalCode(expr)
    return [text, text[0] === '-' ? NEGATION : ATOM]
  }
  if (op === 'swizzle') return [operand(0, ATOM) + swizzleCode(data), ATOM]
  if (op === 'construct') return [constructorCode(type, texts), ATOM]
  if (op === 'input') return [linkage.input(data[0]), ATOM]
  if (op === 'load') return [linkage.load(texts[0], data[0], type), ATOM]
  const name = callee ? linkage.callee(callee) : op === 'convert' ? type : op
  return [`${name}(${texts.join(', ')})`, ATOM]
}

/** Builds expressions. Equal ones are merged, constants folded and identities dropped on the way. */
import { interpret, NUMBERS } from './interpret.ts'
import { applyScalar, byComponent } from './operations.ts'
import { type Expr, type Fn, floatType, type Loop, type Op, sizeOf, type Type } from './program.ts'
import type { ScalarOp } from './scalar-ops.ts'

/** A bare number becomes a literal with the scalar type of the other operands. */
export type Operand = Expr | number

type Details = Partial<Pick<Expr, 'data' | 'callee' | 'loop' | 'within' | 'name'>>

let lastId = 0
export const nextId = (): number => ++lastId

/** The loops that any of `exprs` depends on, outermost first. */
export function loopsAround(exprs: readonly Expr[]): Loop[] {
  return [...new Set(exprs.flatMap((expr) => expr.within))].sort((a, b) => a.id - b.id)
}

/** A new expression, never merged with another. */
export function create(op: Op, type: Type, args: Expr[], details: Details = {}): Expr {
  const { data = [], within = loopsAround(args), callee, loop, name } = details
  return { id: nextId(), op, type, args, data, within, callee, loop, name }
}

export const isLiteral = (expr: Expr): boolean => expr.op === 'literal'

export const isAll = (expr: Expr, value: number): boolean =>
  isLiteral(expr) && expr.data.every((component) => component === value)

/** A cache key that identifies a literal by its value, and any other expression by its id. */
export const keyOf = (expr: Expr): string =>
  isLiteral(expr) ? `${expr.type}(${expr.data})` : `${expr.id}`

export function literal(value: number | readonly number[], type?: Type): Expr {
  const data = typeof value === 'number' ? [value] : value
  return create('literal', type ?? floatType(data.length), [], { data })
}

export const zero = (type: Type): Expr => literal(new Array(sizeOf(type)).fill(0), type)

export const argument = (type: Type, name: string): Expr => create('argument', type, [], { name })

/** Suggests a variable name for `expr` in shaders, unless it has one already. Returns `expr`. */
export function named(name: string | undefined, expr: Expr): Expr {
  if (!isLiteral(expr)) expr.name ??= name
  return expr
}

/** Like `create`, but returns an existing equal expression if there is one. */
export function merged(op: Op, type: Type, args: Expr[], details: Details = {}): Expr {
  // The cache is stored on the newest non-literal argument, so it is freed with its program.
  const variables = args.filter((arg) => !isLiteral(arg))
  if (variables.length === 0) return create(op, type, args, details)
  const newest = variables.reduce((a, b) => (a.id > b.id ? a : b))
  const key = `${op} ${type} ${details.data} ${details.callee?.result.id} ${args.map(keyOf)}`
  newest.users ??= new Map()
  const existing = newest.users.get(key)
  if (existing && existing.callee === details.callee) return existing
  const expr = create(op, type, args, details)
  newest.users.set(key, expr)
  return expr
}

/** Simplifies an algebraic identity, such as `x + 0` or `x * 1`. Returns undefined if none applies. */
function identity(op: Op, type: Type, [a, b, c]: Expr[]): Expr | undefined {
  if (op === 'add' || op === 'sub') {
    if (isAll(b, 0)) return a
    if (isAll(a, 0)) return op === 'add' ? b : apply('neg', b)
  }
  if ((op === 'mul' || op === 'div') && isAll(b, 1)) return a
  if (op === 'mul' && isAll(a, 1)) return b
  if (op === 'mix' && isAll(a, 0) && isAll(b, 1)) return c
  if (op === 'select' && isLiteral(a)) return resize(a.data[0] ? b : c, sizeOf(type), true)
  if (op === 'convert' || (op === 'floor' && a.op === 'floor')) return a
  return undefined
}

/** Builds an operation that depends only on its arguments, folding constants and identities. */
export function operation(op: Op, type: Type, args: Expr[], data: readonly number[] = []): Expr {
  if (args.every(isLiteral)) {
    const values = args.map((arg) => arg.data)
    return literal(byComponent({ op, type, data }, values, applyScalar), type)
  }
  const simpler = identity(op, type, args)
  return simpler?.type === type ? simpler : merged(op, type, args, { data })
}

/** Builds an operation as `operation` does, inferring its type from the operands. */
export function apply(op: ScalarOp | 'dot' | 'length', ...operands: Operand[]): Expr {
  const values = op === 'select' ? operands.slice(1) : operands
  const firstExpr = values.find((operand) => typeof operand !== 'number')
  const scalarType = firstExpr && sizeOf(firstExpr.type) === 1 ? firstExpr.type : 'float'
  const args = operands.map((x) => (typeof x === 'number' ? literal(x, scalarType) : x))
  const size = Math.max(...args.map((arg) => sizeOf(arg.type)))
  if (op === 'less') return operation(op, 'bool', args)
  if (op === 'dot' || op === 'length') return operation(op, 'float', args)
  return operation(op, size > 1 ? floatType(size) : scalarType, args)
}

export const add = (a: Operand, b: Operand): Expr => apply('add', a, b)
export const sub = (a: Operand, b: Operand): Expr => apply('sub', a, b)
export const mul = (a: Operand, b: Operand): Expr => apply('mul', a, b)
export const div = (a: Operand, b: Operand): Expr => apply('div', a, b)

export function convert(type: Type, value: Expr): Expr {
  // GLSL source converts between float and uint by way of int. GLSL ES 1.00 cannot, so the program
  // drops that step, and the languages that need it put it back.
  const [origin] = value.op === 'convert' && value.type === 'int' ? value.args : [value]
  const isViaInt = origin.type !== type && [origin.type, type].includes('uint')
  return operation('convert', type, [isViaInt ? origin : value])
}

export function swizzle(vector: Expr, components: readonly number[]): Expr {
  const size = sizeOf(vector.type)
  if (components.length === size && components.every((c, index) => c === index)) return vector
  if (size === 1) return construct(...components.map(() => vector))
  if (vector.op === 'swizzle') {
    const composed = components.map((c) => vector.data[c])
    return swizzle(vector.args[0], composed)
  }
  if (vector.op === 'construct' && (components.length === 1 || !vector.name)) {
    const parts = vector.args.flatMap(componentsOf)
    return construct(...components.map((c) => parts[c]))
  }
  return operation('swizzle', floatType(components.length), [vector], components)
}

export function componentsOf(vector: Expr): Expr[] {
  return Array.from({ length: sizeOf(vector.type) }, (_, c) => swizzle(vector, [c]))
}

/** Builds a vector from scalars and vectors. Adjacent swizzles of one vector are merged. */
export function construct(...operands: Operand[]): Expr {
  const parts: Expr[] = []
  for (const operand of operands) {
    const part = typeof operand === 'number' ? literal(operand) : operand
    const last = parts.at(-1)
    if (last?.op === 'swizzle' && part.op === 'swizzle' && last.args[0] === part.args[0]) {
      parts[parts.length - 1] = swizzle(part.args[0], [...last.data, ...part.data])
    } else parts.push(part)
  }
  if (parts.length === 1) return parts[0]
  const size = parts.reduce((sum, part) => sum + sizeOf(part.type), 0)
  return operation('construct', floatType(size), parts)
}

/**
 * Resizes a vector by dropping components or appending zeros. With `spread`, a scalar fills every
 * component.
 */
export function resize(value: Expr, size: number, spread = false): Expr {
  const currentSize = sizeOf(value.type)
  if (size <= currentSize) return swizzle(value, [0, 1, 2, 3].slice(0, size))
  return construct(
    value,
    ...new Array(size - currentSize).fill(spread && currentSize === 1 ? value : 0),
  )
}

export function call(callee: Fn, ...args: Expr[]): Expr {
  const { type } = callee.result
  // A node's function may read inputs, so only calls of functions parsed from GLSL are folded.
  if (callee.owner || callee.effects || !args.every(isLiteral)) {
    return merged('call', type, args, { callee })
  }
  const values = args.map((arg) => [...arg.data])
  return literal(interpret(callee, values, NUMBERS, { inputs: [] }), type)
}

/** Builds the operation of `expr` again, on other arguments. */
export function rebuild(expr: Expr, args: Expr[]): Expr {
  const { op, type, data, callee } = expr
  if (args.every((arg, index) => arg === expr.args[index])) return expr
  if (callee) return named(expr.name, call(callee, ...args))
  if (op === 'load') return merged(op, type, args, { data })
  if (op === 'swizzle') return named(expr.name, swizzle(args[0], data))
  return named(expr.name, op === 'construct' ? construct(...args) : operation(op, type, args, data))
}

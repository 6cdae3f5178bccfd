/** Turns the expressions of a parsed GLSL kernel into expressions of the program. */
import type { AstNode, FunctionCallNode } from '@shaderfrog/glsl-parser/ast/index.js'
import {
  apply,
  call,
  construct,
  convert,
  literal,
  resize,
  sub,
  swizzle,
} from '../compiler/build.ts'
import { type Expr, type Fn, sizeOf, type Type } from '../compiler/program.ts'
import type { ScalarOp } from '../compiler/scalar-ops.ts'

/** The error for GLSL outside the plain subset that kernels may use. */
export class Unsupported extends Error {
  readonly line: number | undefined

  constructor(what: string, node: AstNode) {
    super(`${what} is outside the GLSL subset that kernels may use`)
    this.line = node.location?.start.line
  }
}

export interface Scope {
  readonly variables: Map<string, Expr>
  readonly functions: readonly Fn[]
}

const TYPES = ['float', 'vec2', 'vec3', 'vec4', 'int', 'uint', 'bool']
const BUILT_INS = 'abs floor fract sqrt min max clamp mod mix step smoothstep dot length'.split(' ')

export const OPERATORS: Partial<Record<string, ScalarOp>> = {
  '+': 'add',
  '-': 'sub',
  '*': 'mul',
  '/': 'div',
  '<': 'less',
  '>>': 'shiftRight',
  '|': 'or',
}

export function typeOf(node: AstNode): Type {
  if (node.type === 'fully_specified_type') return typeOf(node.specifier)
  if (node.type === 'type_specifier' && !node.quantifier) return typeOf(node.specifier)
  if (node.type === 'keyword' && TYPES.includes(node.token)) return node.token as Type
  throw new Unsupported(node.type === 'keyword' ? `the type ${node.token}` : 'this type', node)
}

/** The components that `.xy` or `.zw.x` selects. */
export function selection(node: AstNode): number[] {
  if (node.type === 'postfix')
    return selection(node.postfix).map((c) => selection(node.expression)[c])
  if (node.type !== 'field_selection') throw new Unsupported('this suffix', node)
  const { identifier } = node.selection as unknown as { identifier: string }
  if (!/^[xyzw]+$/.test(identifier)) throw new Unsupported(`.${identifier}`, node)
  return [...identifier].map((letter) => 'xyzw'.indexOf(letter))
}

function translateCall(node: FunctionCallNode, scope: Scope): Expr {
  const args = node.args.filter((arg) => arg.type !== 'literal').map((arg) => translate(arg, scope))
  const callable =
    node.identifier.type === 'type_specifier' ? node.identifier.specifier : node.identifier
  if (callable.type !== 'identifier' && callable.type !== 'type_name') {
    const type = typeOf(node.identifier)
    if (sizeOf(type) === 1) return convert(type, args[0])
    return resize(construct(...args), sizeOf(type), true)
  }
  const name = callable.identifier
  if (BUILT_INS.includes(name)) return apply(name as ScalarOp, ...args)
  // The program has no vectors of booleans, so this returns the floats that they convert to.
  if (name === 'lessThan') return sub(1, apply('step', args[1], args[0]))
  const signature = args.map((arg) => arg.type).join()
  const callee = scope.functions.find(
    (fn) => fn.name === name && fn.params.map((param) => param.type).join() === signature,
  )
  if (!callee) throw new Unsupported(`the function ${name}(${signature})`, node)
  return call(callee, ...args)
}

export function translate(node: AstNode, scope: Scope): Expr {
  const translateChild = (child: AstNode): Expr => translate(child, scope)
  switch (node.type) {
    case 'float_constant':
      return literal(Number(node.token))
    case 'int_constant':
      if (/^\d+$/.test(node.token)) return literal(Number(node.token), 'int')
      throw new Unsupported(
        'a suffixed or hexadecimal integer (glslify breaks 1u: write uint(1))',
        node,
      )
    case 'identifier': {
      const value = scope.variables.get(node.identifier)
      if (value) return value
      throw new Unsupported(`the variable ${node.identifier}`, node)
    }
    case 'group':
      return translateChild(node.expression)
    case 'postfix':
      return swizzle(translateChild(node.expression), selection(node.postfix))
    case 'ternary':
      return apply(
        'select',
        translateChild(node.expression),
        translateChild(node.left),
        translateChild(node.right),
      )
    case 'function_call':
      return translateCall(node, scope)
    case 'unary':
      if (node.operator.literal === '-') return apply('neg', translateChild(node.expression))
      throw new Unsupported(`the operator ${node.operator.literal}`, node)
    case 'binary': {
      const symbol = node.operator.literal
      if (symbol === '>')
        return apply('less', translateChild(node.right), translateChild(node.left))
      const op = OPERATORS[symbol]
      if (op) return apply(op, translateChild(node.left), translateChild(node.right))
      throw new Unsupported(`the operator ${symbol}`, node)
    }
    default:
      throw new Unsupported(`this ${node.type.replaceAll('_', ' ')}`, node)
  }
}

/** The compact form in which the build hands over functions that it parsed from GLSL. */
import { apply, argument, call, construct, convert, literal, named, swizzle } from './build.ts'
import type { Expr, Fn, Type } from './program.ts'
import { SCALAR_OPS, type ScalarOp } from './scalar-ops.ts'

/**
 * The code is words in postfix order. A mark needs no space before it. Besides operations, types (which convert) and numbers:
 *
 *     p         a variable             =p      stores one; `_` begins those that have no name
 *     vec2:p    declares a parameter   .xy     a swizzle
 *     #3        joins three values     @1      calls the module's second function
 */
export type PackedFn = readonly [name: string, code: string, comment?: string, credit?: string]

/** A GLSL module's functions, each after those it calls. The exported one is last. */
export type PackedModule = readonly PackedFn[]

export function unpack(module: PackedModule): Fn {
  const functions: Fn[] = []
  for (const [name, code, comment, credit] of module) {
    const params: Expr[] = []
    const stack: Expr[] = []
    const variables = new Map<string, Expr>()
    const take = (count: number): Expr[] => stack.splice(-count)

    function evaluate(word: string, rest: string): Expr {
      if (variables.has(word)) return variables.get(word) as Expr
      if (word[0] === '.')
        return swizzle(
          take(1)[0],
          [...rest].map((axis) => 'xyzw'.indexOf(axis)),
        )
      if (word[0] === '#') return construct(...take(+rest))
      if (word[0] === '@') return call(functions[+rest], ...take(functions[+rest].params.length))
      if (/^-?\d/.test(word)) return literal(+word)
      if (/^(u?int|float)$/.test(word)) return convert(word as Type, take(1)[0])
      const op = word as ScalarOp
      return apply(op, ...take(SCALAR_OPS[op]?.length ?? (word === 'dot' ? 2 : 1)))
    }

    for (const word of code.split(/ |(?=[=#@]|\.[xyzw])/)) {
      const [type, parameter] = word.split(':')
      const rest = word.slice(1)
      if (parameter)
        variables.set(parameter, params[params.push(argument(type as Type, parameter)) - 1])
      else if (word[0] === '=')
        variables.set(rest, named(rest[0] === '_' ? undefined : rest, take(1)[0]))
      else stack.push(evaluate(word, rest))
    }
    functions.push({ name, comment, credit, params, result: stack[0] })
  }
  return functions[functions.length - 1]
}

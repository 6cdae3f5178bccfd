/** Writes functions in the form that `compiler/packed.ts` reads. */

import type { PackedFn, PackedModule } from '../compiler/packed.ts'
import { bodyOf, type Expr, type Fn, functionsOf } from '../compiler/program.ts'
import { SCALAR_OPS } from '../compiler/scalar-ops.ts'

function codeOf(fn: Fn, functions: readonly Fn[]): string {
  const body = bodyOf(fn)
  const variables = new Map(fn.params.map((param) => [param, param.name]))

  function wordsOf(expr: Expr): string[] {
    const { op, type, args, data, callee } = expr
    if (variables.has(expr)) return [variables.get(expr) as string]
    if (op === 'literal') {
      const ending = data.length > 1 ? [`#${data.length}`] : type === 'float' ? [] : [type]
      return [...data.map(String), ...ending]
    }
    const forms: Partial<Record<string, string>> = {
      swizzle: `.${data.map((axis) => 'xyzw'[axis]).join('')}`,
      construct: `#${args.length}`,
      call: `@${functions.indexOf(callee as Fn)}`,
      convert: type,
    }
    return [...args.flatMap(wordsOf), forms[op] ?? op]
  }

  const words = fn.params.map(({ type, name }) => `${type}:${name}`)
  for (const expr of body) {
    const isShared = body.filter(({ args }) => args.includes(expr)).length > 1
    const isCheap =
      expr.op === 'argument' || expr.op === 'literal' || (expr.op === 'swizzle' && !expr.name)
    if (isCheap || !(expr.name || isShared)) continue
    // GLSL may assign a name twice, and both values may still be needed.
    let name = expr.name ?? `_${variables.size}`
    while (name in SCALAR_OPS || [...variables.values()].includes(name)) name += '_'
    words.push(...wordsOf(expr), `=${name}`)
    variables.set(expr, name)
  }
  return [...words, ...wordsOf(fn.result)].join(' ').replace(/ ([=#@.])/g, '$1')
}

export function pack(main: Fn, credit: string | undefined): PackedModule {
  const functions = [...functionsOf(main)]
  return functions.map((fn): PackedFn => {
    const packed = [fn.name, codeOf(fn, functions), fn.comment ?? ''] as const
    return credit ? [...packed, credit] : packed
  })
}

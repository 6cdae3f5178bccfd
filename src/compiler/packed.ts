/** The compact form in which the build hands over functions that it parsed from GLSL. */
import { create } from './build.ts'
import type { Expr, Fn, Op, Type } from './program.ts'

/** Arguments count back from the step itself. A call's datum is the place of its function. */
export type PackedStep = [op: Op, type: Type, args: number[], data?: number[], name?: string]

export interface PackedFn {
  readonly name: string
  readonly comment?: string
  readonly credit?: string
  /** The parameters come first and the result last. */
  readonly steps: readonly PackedStep[]
}

/** A GLSL module's functions, each after those it calls. The exported one is last. */
export type PackedModule = readonly PackedFn[]

export function unpack(module: PackedModule): Fn {
  const functions: Fn[] = []
  for (const { steps, ...about } of module) {
    const exprs: Expr[] = []
    for (const [op, type, distances, data = [], name] of steps) {
      const args = distances.map((distance) => exprs[exprs.length - distance])
      exprs.push(
        create(
          op,
          type,
          args,
          op === 'call' ? { callee: functions[data[0]], name } : { data, name },
        ),
      )
    }
    const params = exprs.filter((expr) => expr.op === 'argument')
    functions.push({ ...about, params, result: exprs[exprs.length - 1] })
  }
  return functions[functions.length - 1]
}

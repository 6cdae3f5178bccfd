/** Compiles a program to JavaScript, for speed. No text from a graph enters the code: only numbers. */
import { RecentCache } from '../base/recent-cache.ts'
import { byComponent, isInteger } from './operations.ts'
import {
  blockOf,
  bodyOf,
  type Expr,
  type Fn,
  type Loop,
  sizeOf,
  statesOf,
  type Type,
} from './program.ts'
import { SCALAR_OPS, type ScalarOp } from './scalar-ops.ts'

/** Evaluates a program at a point. Returns a number for a scalar field, and an array otherwise. */
export type PointFunction = (inputs: readonly number[], ...point: number[]) => number | number[]

const INFIX: Partial<Record<ScalarOp, string>> = { add: '+', sub: '-', mul: '*', div: '/' }

function scalarCode(op: ScalarOp, type: Type, args: string[]): string {
  if (isInteger(type) && op === 'mul') return `Math.imul(${args})`
  const code = INFIX[op] ? `(${args[0]} ${INFIX[op]} ${args[1]})` : `${op}(${args})`
  return isInteger(type) ? `(${code} | 0)` : code
}

function functionCode(fn: Fn, nameOf: (callee: Fn) => string): string {
  // Variables are numbered by position, not by id, so that equal functions have equal text.
  const numbers = new Map(
    bodyOf(fn)
      .concat(fn.params)
      .map((expr, index) => [expr, index]),
  )
  const variablesOf = (expr: Expr): string[] =>
    Array.from(
      { length: sizeOf(expr.type) },
      (_, component) => `v${numbers.get(expr)}_${component}`,
    )
  const get = (expr: Expr): string[] =>
    expr.op === 'literal'
      ? expr.data.map((value) => `(${Object.is(value, -0) ? '-0' : value})`)
      : variablesOf(expr)
  const set = (expr: Expr, values: string[]): string =>
    variablesOf(expr)
      .map((variable, component) => `${variable} = ${values[component]}`)
      .join()

  function loopCode({ loop, args: [count, index] }: Expr): string {
    const states = statesOf(fn, loop)
    const firsts = states.map((state) => `let ${set(state, get(state.args[0]))};`)
    const current = states.flatMap(variablesOf)
    const nexts = states
      .flatMap((state) => get(state.args[1]))
      .map((next, position) => `const n${position} = ${next};`)
    const [counter] = variablesOf(index)
    const stops = states.filter(({ data }) => data[0]).flatMap(variablesOf)
    return `${firsts.join('')}
      for (let ${counter} = 0; ${counter} < ${get(count)} && ${counter} < ${loop?.limit}; ${counter}++) {
 ${stops.length ? `if (${stops.join('&&')}) break;` : ''}
        ${blockCode(loop)}
        ${nexts.join('')}
        ${current.map((variable, position) => `${variable} = n${position};`).join('')}
      }`
  }

  function statement(expr: Expr): string {
    const { op, data, callee } = expr
    if (op === 'literal' || op === 'argument' || op === 'index' || op === 'state') return ''
    if (op === 'loop') return loopCode(expr)
    const args = expr.args.map(get)
    if (op === 'input') return `const ${set(expr, [`inputs[${data[0]}]`])};`
    if (op === 'store')
      return args[1]
        .map(
          (value, c) =>
            `${expr.type === 'uint' ? 'words' : 'table'}[4 * ${args[0]} + ${data[0] + c}] = ${value};`,
        )
        .join('')
    if (op === 'result') return `const ${set(expr, args[0])};`
    if (!callee) return `const ${set(expr, byComponent(expr, args, scalarCode))};`
    const passed = callee.kernel?.reference
      ? [...args.flat(), ...callee.kernel.settings]
      : ['inputs', ...args.flat()]
    const invocation = `${nameOf(callee)}(${passed})`
    return `const ${scalarOrArray(variablesOf(expr))} = ${invocation};`
  }

  const scalarOrArray = (components: string[]): string =>
    components.length > 1 ? `[${components}]` : components[0]
  const blockCode = (loop?: Loop): string => blockOf(fn, loop).map(statement).join('\n')
  return `(inputs, ${fn.params.flatMap(variablesOf)}) => {\n${blockCode()}\nreturn ${scalarOrArray(get(fn.result))} }`
}

/**
 * Compiled code, cached by its source. The source holds no resource's data, so graphs that differ
 * only in their pixels share an entry.
 */
const factories = /* @__PURE__ */ new RecentCache<string, (...args: unknown[]) => PointFunction>(64)

/**
 * Compiles `main` to a function whose stores write to `table`. Throws where a content security
 * policy forbids generated code.
 */
export function toJavaScript(main: Fn, table: Float32Array = new Float32Array(0)): PointFunction {
  const references: unknown[] = []
  const definitions: string[] = []
  const names = new Map<Fn, string>()
  const nameOf = (fn: Fn): string => {
    if (!names.has(fn)) {
      const twin = fn.kernel?.reference
      const code = twin ? `references[${references.push(twin) - 1}]` : functionCode(fn, nameOf)
      names.set(fn, `f${names.size}`)
      definitions.push(`const ${names.get(fn)} = ${code};`)
    }
    return names.get(fn) as string
  }
  const entry = nameOf(main)
  const body = `const { ${Object.keys(SCALAR_OPS)} } = operations;\n${definitions.join('\n')}\nreturn ${entry}`
  const compile = (): never =>
    new Function('operations', 'references', 'table', 'words', body) as never
  return factories.get(body, compile)(SCALAR_OPS, references, table, new Int32Array(table.buffer))
}

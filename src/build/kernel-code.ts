/**
 * Writes a parsed kernel as JavaScript that builds it again, so that a page needs no GLSL parser.
 * `float half(float x) { return 0.5 * x; }` becomes, in effect:
 *
 *     const halfFn0 = (() => {
 *       const x_0 = build.argument("float", "x")
 *       const result = build.apply("mul", build.literal([0.5], "float"), x_0)
 *       return { name: "half", params: [x_0], result }
 *     })()
 */
import { bodyOf, type Expr, type Fn, functionsOf } from '../compiler/program.ts'

const quoted = JSON.stringify

/** `functionNames` holds the variable of each function that `fn` may call. */
function functionCode(fn: Fn, functionNames: Map<Fn, string>, credit?: string): string {
  const body = bodyOf(fn)
  const variables = new Map<Expr, string>()
  const lines: string[] = []

  function declare(expr: Expr, code: string): void {
    // GLSL may assign a name twice, and both values may still be needed.
    const variable = `${expr.name ?? 'shared'}_${variables.size}`
    variables.set(expr, variable)
    lines.push(`const ${variable} = ${code}`)
  }

  function codeOf(expr: Expr): string {
    const { op, type, data, callee } = expr
    const variable = variables.get(expr)
    if (variable) return variable
    const args = expr.args.map(codeOf)
    if (op === 'literal') return `build.literal([${data}], ${quoted(type)})`
    if (op === 'swizzle') return `build.swizzle(${args}, [${data}])`
    if (op === 'construct') return `build.construct(${args})`
    if (op === 'convert') return `build.convert(${quoted(type)}, ${args})`
    if (callee) return `build.call(${functionNames.get(callee)}, ${args})`
    return `build.apply(${quoted(op)}, ${args})`
  }

  for (const param of fn.params)
    declare(param, `build.argument(${quoted(param.type)}, ${quoted(param.name)})`)
  for (const expr of body) {
    if (expr.op === 'argument' || expr.op === 'literal') continue
    const isShared = body.filter(({ args }) => args.includes(expr)).length > 1
    if (expr.name) declare(expr, `build.named(${quoted(expr.name)}, ${codeOf(expr)})`)
    else if (isShared && expr.op !== 'swizzle') declare(expr, codeOf(expr))
  }
  const facts = quoted({ name: fn.name, comment: fn.comment, credit }).slice(1, -1)
  lines.push(
    `return { ${facts}, params: [${fn.params.map(codeOf)}], result: ${codeOf(fn.result)} }`,
  )
  return `(() => {\n${lines.join('\n')}\n})()`
}

/** Returns a module whose default export builds `main`. `builder` is the path of the program's builder. */
export function kernelCode(main: Fn, builder: string, credit?: string): string {
  const names = new Map([...functionsOf(main)].map((fn, index) => [fn, `${fn.name}Fn${index}`]))
  return [
    `import * as build from ${quoted(builder)}`,
    'export default function buildKernel() {',
    ...[...names].map(([fn, name]) => `const ${name} = ${functionCode(fn, names, credit)}`),
    `return ${names.get(main)}`,
    '}',
  ].join('\n')
}

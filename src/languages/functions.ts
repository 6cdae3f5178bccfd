/** Writes a program's functions in a shading language. */

import { withExactDivision } from '../compiler/exact-division.ts'
import {
  blockOf,
  bodyOf,
  type Expr,
  type Fn,
  functionsOf,
  type Loop,
  type Op,
  statesOf,
} from '../compiler/program.ts'
import { expressionCode, type Linkage } from './expressions.ts'
import { ATOM, type Code } from './language.ts'
import { Names } from './names.ts'

/** The longest expression to write inline, in characters. A longer one gets a variable. */
const LONGEST_INLINE = 56
const ALWAYS_INLINE: readonly Op[] = ['literal', 'input', 'swizzle']
/** Names for values that were given none. */
const NOUNS: Partial<Record<Op, string>> = {
  add: 'sum',
  sub: 'difference',
  mul: 'product',
  div: 'ratio',
  less: 'below',
  select: 'chosen',
  mix: 'blend',
  load: 'anchored',
}

/** The array that a function's stores write to. Its shader must declare it. */
export const OUTPUTS = 'OUTPUTS'

/** Indents a block. Blank lines stay empty, and a leading one is dropped. */
const indented = (lines: string[]): string[] =>
  lines.slice(lines[0] ? 0 : 1).map((line) => line && `  ${line}`)

/**
 * Counts the uses of each expression. One with more than one gets a variable, so a use that needs a
 * variable counts twice.
 */
function countUses(fn: Fn): Map<Expr, number> {
  const uses = new Map<Expr, number>()
  for (const { op, args, within } of bodyOf(fn)) {
    for (const [position, arg] of args.entries()) {
      // A value from outside a loop is read on every iteration.
      const isFirstValue = op === 'state' && position === 0
      const repeats = !isFirstValue && within.at(-1) !== arg.within.at(-1)
      // A branch of `?:` that is not a variable compiles to a jump, and a few dozen hang
      // SwiftShader's compiler.
      // A remainder may be written out, with each argument twice.
      const needsVariable = (op === 'select' && position > 0) || op === 'mod'
      uses.set(arg, (uses.get(arg) ?? 0) + (repeats || needsVariable ? 2 : 1))
    }
  }
  return uses
}

/** Writes one function, with `$` as a placeholder for its name. */
function functionCode(source: Fn, prefix: string, linkage: Linkage): string {
  const fn = withExactDivision(source)
  const { language } = linkage
  const { variable, typeName } = language
  const names = new Names(prefix, language)
  const uses = countUses(fn)
  const codes = new Map<Expr, Code>()
  const text = (expr: Expr): string => (codes.get(expr) as Code)[0]
  const declare = (
    expr: Expr,
    keyword?: 'let' | 'var',
    name = expr.name ?? NOUNS[expr.op] ?? 'value',
  ): string => {
    codes.set(expr, [names.local(name), ATOM])
    return variable(typeName(expr.type), text(expr), keyword)
  }

  /**
   * Assigns the loop's states their next values. Later states tend to read earlier ones, so they
   * are assigned in reverse order. A value that reads a later state goes into a temporary first.
   */
  function updateLines(states: Expr[]): string[] {
    const lines: string[] = []
    const updates = states.map((state, position) => {
      const next = text(state.args[1])
      if (!states.slice(position + 1).some((later) => next.split(/\W+/).includes(text(later))))
        return assignment(state, next)
      const temporary = names.local('next')
      lines.push(`${variable(typeName(state.type), temporary, 'let')} = ${next};`)
      return assignment(state, temporary)
    })
    return [...lines, ...updates.reverse()]
  }

  function assignment(state: Expr, next: string): string {
    const { op, args } = state.args[1]
    const symbol = { add: '+', mul: '*' }[op as string]
    const start = `${text(state)} ${symbol} `
    return args[0] === state && next.startsWith(start)
      ? `${text(state)} ${symbol}= ${next.slice(start.length)};`
      : `${text(state)} = ${next};`
  }

  function loopLines(expr: Expr): string[] {
    const states = statesOf(fn, expr.loop)
    const firsts = states.map((state) => `${declare(state, 'var')} = ${text(state.args[0])};`)
    return ['', ...firsts, ...names.scoped(() => forLines(expr, states))]
  }

  function forLines({ loop, args: [count, index] }: Expr, states: Expr[]): string[] {
    const counter = declare(index, 'var', 'i')
    const i = text(index)
    const { limit } = loop as Loop
    // GLSL ES 1.00 allows only constant bounds.
    const isFixed = count.op === 'literal'
    const stops = states.filter(({ data }) => data[0]).map((state) => `${text(state)} != 0.0`)
    const body = [
      ...[!isFixed && `${i} >= ${text(count)}`, stops.join(' && ')].flatMap((test) =>
        test ? `if (${test}) { break; }` : [],
      ),
      ...blockLines(loop),
      ...updateLines(states),
      ...(linkage.isSnippet ? [] : [`if (${i} + 1 >= ${text(count)}) { break; }`]),
    ]
    const header = `for (${counter} = 0; ${i} < ${isFixed ? Math.min(count.data[0], limit) : limit}; ${i}++) {`
    return [header, ...indented(body), '}']
  }

  function statementLines(expr: Expr): string[] {
    const { op, args } = expr
    if (op === 'argument' || op === 'index' || op === 'state') return []
    if (op === 'loop') return loopLines(expr)
    if (op === 'store') return [`${OUTPUTS}[${text(args[0])}] = ${text(args[1])};`]
    const argCodes = args.map((arg) => codes.get(arg) as Code)
    const code = op === 'result' ? argCodes[0] : expressionCode(expr, argCodes, linkage)
    // Integers index the table, which GLSL ES 1.00 does not allow through a variable.
    const isIndex = expr.type === 'int' && op !== 'convert'
    const isCheap =
      isIndex ||
      op === 'result' ||
      (ALWAYS_INLINE.includes(op) && args.every((arg) => /^\w+$/.test(text(arg))))
    const deservesName = expr.name || (uses.get(expr) ?? 0) > 1 || code[0].length > LONGEST_INLINE
    if (deservesName && !isCheap && expr !== fn.result)
      return [`${declare(expr, 'let')} = ${code[0]};`]
    codes.set(expr, code)
    return []
  }

  const blockLines = (loop?: Loop): string[] => blockOf(fn, loop).flatMap(statementLines)
  const params = fn.params.map((param) => declare(param)).join(', ')
  const body = [...blockLines(), `return ${text(fn.result)};`]
  return `${language.signature(typeName(fn.result.type), '$', params)} {\n${indented(body).join('\n')}\n}`
}

/**
 * Returns the text of each function that `main` needs, and then of `main` itself, called `name`.
 * `globals` allocates the other names. Functions with identical text are written once. `nativeCode`
 * may supply an opaque function's text.
 */
export function functionsCode(
  main: Fn,
  name: string,
  globals: Names,
  outside: Omit<Linkage, 'callee'>,
  nativeCode: (fn: Fn, name: string) => string | undefined,
): string[] {
  const nameOf = new Map<Fn, string>()
  const written = new Map<string, string>()
  const credits = new Set<string | undefined>([undefined])
  const linkage = { ...outside, callee: (fn: Fn) => nameOf.get(fn) as string }
  const parts: string[] = []
  for (const fn of functionsOf(main)) {
    if (fn.isOpaque) {
      nameOf.set(fn, globals.global(fn.name))
      const text = nativeCode(fn, linkage.callee(fn))
      parts.push(text ?? functionCode(fn, `${name}_`, linkage).replace('$', linkage.callee(fn)))
      continue
    }
    const code = functionCode(fn, `${name}_`, linkage)
    const duplicateName = fn === main ? undefined : written.get(code)
    const ownName = duplicateName ?? (fn === main ? name : globals.global(fn.name))
    nameOf.set(fn, ownName)
    if (duplicateName) continue
    written.set(code, ownName)
    const comments = [credits.has(fn.credit) ? undefined : fn.credit, fn.comment]
    credits.add(fn.credit)
    parts.push(
      `${comments.map((line) => (line ? `// ${line}\n` : '')).join('')}${code.replace('$', ownName)}`,
    )
  }
  return parts
}

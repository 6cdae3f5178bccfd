/** Writes a program's functions as GLSL. */
import {
  blockOf,
  bodyOf,
  type Expr,
  type Fn,
  functionsOf,
  type Loop,
  type Op,
  statesOf,
  type Type,
} from '../compiler/program.ts'
import { ATOM, type Code, expressionCode, type Linkage } from './glsl-expressions.ts'
import { Names } from './names.ts'

/** Longer expressions get a variable of their own. */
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

const typeName = (type: Type, { limbs }: Linkage): string =>
  type === 'uint' && limbs ? 'vec4' : type

/** Blank lines stay blank, and none comes first. */
const indented = (lines: string[]): string[] =>
  lines.slice(lines[0] ? 0 : 1).map((line) => line && `  ${line}`)

function countUses(fn: Fn): Map<Expr, number> {
  const uses = new Map<Expr, number>()
  for (const { op, args, within } of bodyOf(fn)) {
    for (const [place, arg] of args.entries()) {
      // What is read inside a loop that it does not depend on is read on every turn.
      const isFirstValue = op === 'state' && place === 0
      const repeats = !isFirstValue && within.at(-1) !== arg.within.at(-1)
      // A side of `?:` that is no variable makes a branch, and a few dozen hang SwiftShader's compiler.
      const isSide = op === 'select' && place > 0
      uses.set(arg, (uses.get(arg) ?? 0) + (repeats || isSide ? 2 : 1))
    }
  }
  return uses
}

/** The parameter list and the body. */
function functionCode(fn: Fn, prefix: string, linkage: Linkage): string {
  const names = new Names(prefix)
  const uses = countUses(fn)
  const codes = new Map<Expr, Code>()
  const text = (expr: Expr): string => (codes.get(expr) as Code)[0]
  const declare = (expr: Expr, name = expr.name ?? NOUNS[expr.op] ?? 'value'): string => {
    codes.set(expr, [names.local(name), ATOM])
    return `${typeName(expr.type, linkage)} ${text(expr)}`
  }

  /** Orders the updates so that none overwrites a state that a later one reads. */
  function updateLines(states: Expr[]): string[] {
    const reads = (code: string, state: Expr): boolean => code.split(/\W+/).includes(text(state))
    const pending = new Map(states.map((state) => [state, text(state.args[1])]))
    const lines: string[] = []
    while (pending.size > 0) {
      const entries = [...pending]
      const free = entries.find(
        ([state]) => !entries.some(([other, next]) => other !== state && reads(next, state)),
      )
      if (free) {
        lines.push(assignment(free[0], free[1]))
        pending.delete(free[0])
        continue
      }
      for (const [state, next] of entries) {
        pending.set(state, names.local('next'))
        lines.push(`${typeName(state.type, linkage)} ${pending.get(state)} = ${next};`)
      }
    }
    return lines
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
    const firsts = states.map((state) => `${declare(state)} = ${text(state.args[0])};`)
    return ['', ...firsts, ...names.scoped(() => forLines(expr, states))]
  }

  function forLines({ loop, args: [count, index] }: Expr, states: Expr[]): string[] {
    const counter = declare(index, 'i')
    const i = text(index)
    const { limit } = loop as Loop
    // GLSL ES 1.00 allows only constant bounds.
    const isFixed = count.op === 'literal'
    const stops = states.filter(({ data }) => data[0]).map((state) => `${text(state)} != 0.0`)
    const body = [
      ...(isFixed ? [] : [`if (${i} >= ${text(count)}) break;`]),
      ...(stops.length ? [`if (${stops.join(' && ')}) break;`] : []),
      ...blockLines(loop),
      ...updateLines(states),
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
    if (deservesName && !isCheap && expr !== fn.result) return [`${declare(expr)} = ${code[0]};`]
    codes.set(expr, code)
    return []
  }

  const blockLines = (loop?: Loop): string[] => blockOf(fn, loop).flatMap(statementLines)
  const params = fn.params.map((param) => declare(param)).join(', ')
  const body = [...blockLines(), ...(fn.effects ? [] : [`return ${text(fn.result)};`])]
  return `(${params}) {\n${indented(body).join('\n')}\n}`
}

/**
 * The text of `main`, under `name`, and of the functions that it needs, whose names `globals` gives.
 * Functions that come out alike are written once.
 */
export function glslFunctions(
  main: Fn,
  name: string,
  globals: Names,
  outside: Omit<Linkage, 'callee'>,
): string[] {
  const nameOf = new Map<Fn, string>()
  const written = new Map<string, string>()
  const credits = new Set<string | undefined>([undefined])
  const linkage = { ...outside, callee: (fn: Fn) => nameOf.get(fn) as string }
  const parts: string[] = []
  for (const fn of functionsOf(main)) {
    if (fn.native) {
      nameOf.set(fn, globals.global(fn.name))
      parts.push(linkage.native(fn, linkage.callee(fn)))
      continue
    }
    const code = functionCode(fn, `${name}_`, linkage)
    const twin = fn === main ? undefined : written.get(code)
    const ownName = twin ?? (fn === main ? name : globals.global(fn.name))
    nameOf.set(fn, ownName)
    if (twin) continue
    written.set(code, ownName)
    const comments = [credits.has(fn.credit) ? undefined : fn.credit, fn.comment]
    credits.add(fn.credit)
    parts.push(
      `${comments.map((line) => (line ? `// ${line}\n` : '')).join('')}${fn.effects ? 'void' : typeName(fn.result.type, linkage)} ${ownName}${code}`,
    )
  }
  return parts
}

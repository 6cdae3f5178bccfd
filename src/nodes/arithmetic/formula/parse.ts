/** Parses a formula by recursive descent. The text is never executed, or copied into a shader. */
import { InputError, show } from '../../../base/errors.ts'

/** Caps on a formula's size, which bound the parser's work and the depth of recursion. */
export const LIMITS = { characters: 50_000, terms: 1000, depth: 64 }

/** A term's range of characters in the text. For an operator, this is the range of its symbol. */
export interface Span {
  readonly start: number
  readonly end: number
}

/** A node of the syntax tree. */
export type Term = Span &
  (
    | { readonly kind: 'number'; readonly value: number }
    | { readonly kind: 'name'; readonly name: string; readonly isQuoted: boolean }
    | {
        readonly kind: 'swizzle' | 'call' | 'operator'
        readonly name: string
        readonly args: Term[]
      }
  )

/**
 * An error at one character. `type.ts` catches it, and adds the node's label and the offending
 * line.
 */
export class FormulaError extends InputError {
  readonly at: number
  readonly remedy: string

  constructor({ start }: Pick<Span, 'start'>, problem: string, remedy: string) {
    super(problem)
    this.at = start
    this.remedy = remedy
  }
}

interface Token extends Span {
  readonly kind: 'number' | 'word' | 'quoted' | 'symbol' | 'end'
  readonly text: string
}

const WORD = String.raw`[\p{L}_][\p{L}\p{M}\d_]*`
const PATTERNS = {
  blank: String.raw`\s+|//.*|/\*[^]*?\*/`,
  number: String.raw`(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?[fF]?`,
  word: WORD,
  quoted: `'(?:[^']|'')*'`,
  symbol: String.raw`[<>=!]=|&&|\|\||\*\*|[^]`,
}

/** Binary operators, from the lowest precedence to the highest, as in GLSL. */
const PRECEDENCE = [['||'], ['&&'], ['==', '!='], ['<', '>', '<=', '>='], ['+', '-'], ['*', '/']]

/** Remedies for unexpected tokens, most of which are habits from other languages. */
const HINTS: Partial<Record<string, string>> = {
  '^': 'Write pow(a, b).',
  '**': 'Write pow(a, b).',
  '%': 'Write mod(a, b).',
  '=': 'Write == to compare. To name a value, make it a node of its own.',
  '(': 'Put * before it, to multiply. A function has no prefix, such as Math.',
  '−': 'Write a plain hyphen for minus.',
  '&': 'Write &&.',
  '|': 'Write ||, or abs(a).',
  ';': 'A formula is one expression: remove it.',
  '[': 'Write vec2(a, b) for a vector, and v.x for a component.',
  '"': "Put a name in single quotes, as in 'my hills'.",
  "'": 'Close the quote.',
  ',': 'A comma stands only between arguments. A fraction takes a point, as in 0.5.',
  ')': 'Remove it, or add what is missing before it.',
}

/** Returns a name as it is written in a formula: quoted, unless it is a plain identifier. */
export const spelt = (name: string): string =>
  new RegExp(`^${WORD}$`, 'u').test(name) ? name : `'${name.replaceAll("'", "''")}'`

function tokensOf(text: string): Token[] {
  const pattern = Object.entries(PATTERNS).map(([kind, source]) => `(?<${kind}>${source})`)
  const tokens: Token[] = []
  for (const { 0: found, index, groups = {} } of text.matchAll(
    new RegExp(pattern.join('|'), 'gu'),
  )) {
    const kind = Object.keys(PATTERNS).find((name) => groups[name]) as Token['kind'] | 'blank'
    if (kind !== 'blank')
      tokens.push({ kind, text: found, start: index, end: index + found.length })
  }
  const end = text.trimEnd().length
  return [...tokens, { kind: 'end', text: '', start: end, end }]
}

/**
 * Returns the syntax tree, or throws a FormulaError. `isName` distinguishes a dotted name such as
 * `group.output` from a swizzle.
 */
export function parse(text: string, isName: (name: string) => boolean): Term {
  const tooLong = (at: Pick<Span, 'start'>, limit: string): FormulaError =>
    new FormulaError(at, `it passes the limit of ${limit}`, 'Split it into several nodes.')
  if (text.length > LIMITS.characters)
    throw tooLong({ start: LIMITS.characters }, `${LIMITS.characters} characters`)
  const tokens = tokensOf(text)
  let next = 0
  let depth = 0
  let termCount = 0

  const isAt = (...symbols: string[]): boolean =>
    tokens[next].kind === 'symbol' && symbols.includes(tokens[next].text)

  function unexpected(expected: string, remedy: string): FormulaError {
    const token = tokens[next]
    const found = token.kind === 'end' ? 'the end' : show(token.text)
    return new FormulaError(
      token,
      `expected ${expected}, and found ${found}`,
      HINTS[token.text] ?? remedy,
    )
  }

  function expect(symbol: string): void {
    if (!isAt(symbol))
      throw unexpected(`an operator or "${symbol}"`, 'Add the one that is missing.')
    next++
  }

  function counted(term: Term): Term {
    if (++termCount > LIMITS.terms) throw tooLong(term, `${LIMITS.terms} terms`)
    return term
  }

  const operation = (
    kind: 'swizzle' | 'operator',
    { text: name, start, end }: Token,
    args: Term[],
  ): Term => counted({ kind, name, start, end, args })

  function nested(read: () => Term): Term {
    if (++depth > LIMITS.depth) throw tooLong(tokens[next], `${LIMITS.depth} levels of nesting`)
    const term = read()
    depth--
    return term
  }

  function ternary(): Term {
    const condition = infix(0)
    if (!isAt('?')) return condition
    const token = tokens[next++]
    const yes = nested(ternary)
    expect(':')
    return operation('operator', token, [condition, yes, nested(ternary)])
  }

  function infix(precedence: number): Term {
    if (precedence === PRECEDENCE.length) return prefix()
    let term = infix(precedence + 1)
    while (isAt(...PRECEDENCE[precedence]))
      term = operation('operator', tokens[next++], [term, infix(precedence + 1)])
    return term
  }

  function prefix(): Term {
    if (isAt('-', '+', '!')) return operation('operator', tokens[next++], [nested(prefix)])
    let term = atom()
    while (isAt('.')) {
      if (tokens[++next].kind !== 'word') throw unexpected('components', 'Write them as in p.xy.')
      const member = tokens[next++]
      const dotted = term.kind === 'name' ? `${term.name}.${member.text}` : undefined
      term =
        dotted && isName(dotted)
          ? { kind: 'name', name: dotted, isQuoted: true, start: term.start, end: member.end }
          : operation('swizzle', member, [term])
    }
    return term
  }

  function argumentList(): Term[] {
    const args: Term[] = []
    next++
    while (args.length ? isAt(',') && ++next : !isAt(')')) args.push(nested(ternary))
    expect(')')
    return args
  }

  function atom(): Term {
    if (isAt('(')) {
      next++
      const term = nested(ternary)
      expect(')')
      return term
    }
    const { kind, text: word, start, end } = tokens[next]
    if (kind === 'symbol' || kind === 'end') throw unexpected('a value', 'Add a number or a name.')
    next++
    if (kind === 'word' && isAt('('))
      return counted({ kind: 'call', name: word, start, end, args: argumentList() })
    if (kind !== 'number') {
      const name = kind === 'word' ? word : word.slice(1, -1).replaceAll("''", "'")
      return counted({ kind: 'name', name, isQuoted: kind === 'quoted', start, end })
    }
    const value = Number.parseFloat(word)
    if (Number.isFinite(Math.fround(value))) return counted({ kind, value, start, end })
    throw new FormulaError({ start }, `${show(word)} is too large`, 'Keep numbers under 3e38.')
  }

  const root = ternary()
  if (tokens[next].kind === 'end') return root
  throw unexpected('an operator', 'Put one between the values, such as *.')
}

/** Lists a tree's terms in post-order, each after its arguments. */
export const termsOf = (term: Term): Term[] =>
  'args' in term ? [...term.args.flatMap(termsOf), term] : [term]

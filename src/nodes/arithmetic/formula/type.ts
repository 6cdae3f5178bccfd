/**
 * The record of the `formula` node. Each text gets its own node type, whose inputs are the names
 * that it reads.
 */

import { ArgumentError, suggest } from '../../../base/checks.ts'
import { show } from '../../../base/errors.ts'
import { RecentCache } from '../../../base/recent-cache.ts'
import type { Expr } from '../../../compiler/program.ts'
import { knownSize } from '../../../graph/composite.ts'
import { createNode } from '../../../graph/define.ts'
import { type InputSpec, isNode, type Node, type Value } from '../../../graph/field.ts'
import {
  keyOfName,
  type Replacement,
  type TextualType,
  type Vocabulary,
} from '../../../graph/textual.ts'
import { FUNCTIONS } from './functions.ts'
import { lowerTerm } from './lower.ts'
import { FormulaError, parse, spelt, type Term, termsOf } from './parse.ts'
import { ARITHMETIC, type Size, sizeOfTerm } from './sizes.ts'
import { BASES, WORDS, type Word } from './words.ts'

type Named = Extract<Term, { name: string }>

/** How many characters of the line an error shows on each side of the mistake. */
const CONTEXT_CHARACTERS = 36

/**
 * Runs `action`, and rethrows a FormulaError with the offending line and a caret under the mistake.
 */
function withErrorLocation<T>(text: string, label: string, action: () => T): T {
  try {
    return action()
  } catch (error) {
    if (!(error instanceof FormulaError)) throw error
    const plain = (part = ''): string => part.replace(/\p{C}/gu, ' ')
    const before = plain(text.slice(0, error.at).split('\n').at(-1)).slice(-CONTEXT_CHARACTERS)
    const after = plain(text.slice(error.at).split('\n')[0]).slice(0, CONTEXT_CHARACTERS)
    throw new ArgumentError(
      `${label}: at character ${error.at + 1}, ${error.message}. ${error.remedy}\n  ${before}${after}\n  ${' '.repeat(before.length)}^`,
      'text',
    )
  }
}

/**
 * Formats a number for a formula. A negative one is parenthesised, since an operator may precede
 * it.
 */
export const numberText = (value: number): string => (value < 0 ? `(${value})` : `${value}`)

function replacementText(replacement: Replacement): string {
  if (typeof replacement === 'number') return `(${replacement})`
  if (typeof replacement === 'string') return spelt(replacement)
  const { node, output } = replacement
  // Only a plain word may follow a dot. Otherwise the whole reference is quoted.
  return spelt(output) === output ? `${spelt(node)}.${output}` : spelt(`${node}.${output}`)
}

const canJump = (term: Term): boolean =>
  term.kind === 'operator'
    ? !(term.name in ARITHMETIC)
    : term.kind === 'call' && !!FUNCTIONS.get(term.name)?.jumps

const inputCalled = (name: string): InputSpec => ({
  name,
  kind: 'any',
  isAside: true,
  description: '',
})

/** Builds the node type for one parsed text. */
function typeFor(text: string, tree: Term, inputs: Named[], words: Map<Term, Word>): TextualType {
  const keys = new Map<Term, string>(inputs.map((term) => [term, keyOfName(term.name)]))
  const bases = [...new Set([...words.values()].flatMap(({ reads }) => reads ?? []))]
  const baseNodes = Object.fromEntries(bases.map((base) => [base, BASES[base]()]))
  const expansions = new WeakMap<object, Node>()

  const sizeWith = (args: Node['args']): Size =>
    sizeOfTerm(tree, (term) => {
      if (words.has(term)) return words.get(term)?.isVector ? undefined : 1
      const value = args[keys.get(term) ?? '']
      return isNode(value) && knownSize(value)
    })

  const textType: TextualType = {
    ...FORMULA,
    inputs: [...new Set(keys.values())].map(inputCalled),
    jumps: termsOf(tree).some(canJump) ? FORMULA.jumps : undefined,
    kind(args) {
      const size = withErrorLocation(text, 'formula', () => sizeWith(args))
      const readsColor = Object.values(args).some((arg) => isNode(arg) && arg.kind === 'color')
      return size === 1 ? 'scalar' : size === 4 && readsColor ? 'color' : 'vector'
    },
    lower(args, { read, label }) {
      const leaves = new Map<Term, Expr>()
      for (const [term, key] of keys) leaves.set(term, read(args[key] as Value))
      for (const [term, { reads, value }] of words)
        leaves.set(term, value(read(reads ? baseNodes[reads] : 0)))
      return withErrorLocation(text, label, () => lowerTerm(tree, (term) => leaves.get(term)))
    },
    rewrite(rename, taken) {
      // A built-in word that a new name would shadow is rewritten as a call, such as `time()`.
      const hidden = [...words.keys()].filter(
        (term) => term.kind === 'name' && taken?.has(term.name),
      )
      let result = text
      // Replace from the end, so that the earlier spans stay valid.
      for (const term of ([...inputs, ...hidden] as Named[]).sort((a, b) => b.start - a.start)) {
        const other = keys.has(term) ? rename(term.name) : undefined
        const written = other === undefined ? `${term.name}()` : replacementText(other)
        if (other !== term.name)
          result = result.slice(0, term.start) + written + result.slice(term.end)
      }
      return result
    },
  }
  // Code that inspects a graph looks for `position` and `time` nodes. The expansion has them as
  // inputs, so that graph files need not.
  const inner = { ...textType, inputs: [...textType.inputs, ...bases.map(inputCalled)] }
  return {
    ...textType,
    expand(args) {
      if (!expansions.has(args)) expansions.set(args, createNode(inner, { ...args, ...baseNodes }))
      return expansions.get(args) as Node
    },
  }
}

/** Caches types by text, so that a rebuilt graph equals the previous one and is not recompiled. */
const types = new RecentCache<string, TextualType>(256)

/** Parses a text, resolves each name to an input or a built-in word, and returns the node type. */
function forText(text: unknown, known: Vocabulary): TextualType {
  if (typeof text !== 'string')
    throw new ArgumentError(
      `formula: text must be text, such as "a * 2", not ${show(text)}.`,
      'text',
    )
  return withErrorLocation(text, 'formula', () => {
    const tree = parse(text, known.has)
    const inputs: Named[] = []
    const words = new Map<Term, Word>()
    for (const term of termsOf(tree)) {
      if (term.kind !== 'name' && (term.kind !== 'call' || term.args.length > 0)) continue
      const word = WORDS.get(term.name)
      if (term.kind === 'name' && known.has(term.name)) inputs.push(term)
      else if (word && !(term.kind === 'name' && term.isQuoted)) words.set(term, word)
      else if (term.kind === 'name' && term.name === known.own)
        throw new FormulaError(term, `${show(term.name)} is this node itself`, 'Name another.')
      else if (term.kind === 'name') {
        const remedy = FUNCTIONS.has(term.name)
          ? `Write ${term.name}(${FUNCTIONS.get(term.name)?.params}) for the function.`
          : suggest(term.name, new Set([...known.names, ...WORDS.keys()]))
        throw new FormulaError(term, `there is no node or param ${show(term.name)}`, remedy)
      }
    }
    const key = JSON.stringify([text, inputs.map(({ start, end }) => [start, end])])
    return types.get(key, () => typeFor(text, tree, inputs, words))
  })
}

const NO_NAMES: Vocabulary = { has: () => false, names: [] }

export const FORMULA: TextualType = {
  name: 'formula',
  description: "Arithmetic, in GLSL's spelling, on other nodes, params, the point and the time.",
  hints: { words: 'math expression equation lerp mix script' },
  inputs: [],
  options: {
    text: {
      default: '0',
      data: {
        takes: 'a formula',
        problem: (text) => (typeof text === 'string' ? undefined : 'must be text'),
        keep: (text) => text,
      },
      description: 'One expression, such as a * 0.3 + mix(b, c, mask).',
      hints: { holds: 'formula' },
    },
  },
  examples: [
    { text: 'sin(3 * x) * cos(2 * y + t) + 0.3 * tanh(sin(x + y))' },
    { text: 'fract(x) < 0.4 && fract(y) >= 0.3 ? exp(sin(y)) : pow(2 + cos(x), 1.5)' },
    { text: 'mix(normalize(vec3(sin(p.yx), 1)), vec3(0.2), smoothstep(1, -1, cos(x)))' },
  ],
  jumps: 'Comparisons and roundings jump.',
  forText,
  rewrite: () => '0',
  usage: 'formula(text, values)',
  lower: (args, context) => forText(args.text, NO_NAMES).lower(args, context),
}

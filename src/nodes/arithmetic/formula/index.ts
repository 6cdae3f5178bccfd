/**
 * The `formula` node: arithmetic written as text. `parse.ts` builds a syntax tree, `sizes.ts`
 * type-checks it, and `lower.ts` turns it into the program's own operations, so a formula supports
 * all that other nodes do. `type.ts` combines these steps into the node's record.
 */

import { checkOptionNames, describe, isNumberWithin } from '../../../base/checks.ts'
import { InputError, show } from '../../../base/errors.ts'
import { createNode } from '../../../graph/define.ts'
import { type Field, type FieldKind, isNode, type Value } from '../../../graph/field.ts'
import { nameOfKey } from '../../../graph/textual.ts'
import { spelt } from './parse.ts'
import { FORMULA, numberText } from './type.ts'
import { WORDS } from './words.ts'

type NamedValues = Readonly<Record<string, Value>>

interface Formula {
  <Kind extends FieldKind = 'scalar'>(parts: TemplateStringsArray, ...values: Value[]): Field<Kind>
  <Kind extends FieldKind = 'scalar'>(
    text: string,
    values?: NamedValues,
    options?: { readonly name?: string },
  ): Field<Kind>
}

function checkValue(value: unknown, what: string): void {
  if (isNode(value) || isNumberWithin(value)) return
  throw new InputError(`formula: ${what} must be a number or a field, not ${describe(value)}.`)
}

function fromText(text: unknown, values: NamedValues = {}, options: object = {}): Field<FieldKind> {
  checkOptionNames('formula', values, Object.keys(values ?? {}))
  checkOptionNames('formula', options, ['name'])
  const names = Object.keys(values)
  if (typeof values.name === 'string')
    throw new InputError('formula: the values come second, and { name } third.')
  for (const name of names) checkValue(values[name], show(name))
  const type = FORMULA.forText(text, { names, has: (name) => names.includes(name) })
  const inputs = type.inputs.map(({ name: key }) => [key, values[nameOfKey(key)]])
  return createNode(type, { ...Object.fromEntries(inputs), ...options, text })
}

/**
 * Builds a formula from a tagged template. Each field is written under its own name if that is
 * free, and otherwise as a, b, c and so on.
 */
function fromTemplate(parts: readonly string[], values: Value[]): Field<FieldKind> {
  const taken = new Set([...WORDS.keys(), ...parts.join(' ').split(/[^\p{L}\p{M}\d_]+/u)])
  const names = new Map<Value, string>()
  function textOf(value: Value, index: number): string {
    checkValue(value, `value ${index + 1}`)
    if (typeof value === 'number') return numberText(value)
    let name = names.get(value) ?? value.name
    for (let count = 0; !name || (!names.has(value) && taken.has(name)); count++)
      name = count < 26 ? (count + 10).toString(36) : `a${count}`
    taken.add(name)
    names.set(value, name)
    return spelt(name)
  }
  // Insert a space where an interpolated value would otherwise merge with an adjacent word.
  const joinTokens = (before: string, after: string): string =>
    /[\w']$/.test(before) && /^[\w']/.test(after) ? `${before} ${after}` : before + after
  const text = values.reduce<string>(
    (joined, value, index) =>
      joinTokens(joinTokens(joined, textOf(value, index)), parts[index + 1]),
    parts[0],
  )
  return fromText(text, Object.fromEntries([...names].map(([value, name]) => [name, value])))
}

/**
 * Builds a field from arithmetic in GLSL's syntax, as in formula`${a} * 0.3 + mix(${b}, ${c},
 * ${mask})`, or `formula('a * 0.3', { a })`. The text may also use the point `p`, its `x`, `y` and
 * `z`, the `time` and `pi`.
 */
export const formula = Object.assign(
  (text: unknown, ...rest: unknown[]) =>
    Array.isArray(text) && 'raw' in text
      ? fromTemplate(text, rest as Value[])
      : fromText(text, ...(rest as [NamedValues?, object?])),
  { type: FORMULA },
) as Formula

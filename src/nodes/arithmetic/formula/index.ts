/**
 * `formula`: arithmetic as text. `parse` makes a tree, `sizes` checks it, and `lower` turns it into the
 * program's own operations, so it has all that any node has. `type` joins them in a record.
 */

import { checkOptionNames, describe, isNumberWithin } from '../../../base/checks.ts'
import { InputError, show } from '../../../base/errors.ts'
import { createNode } from '../../../graph/define.ts'
import { type Field, type FieldKind, isNode, type Value } from '../../../graph/field.ts'
import { nameOfKey } from '../../../graph/textual.ts'
import { spelt } from './parse.ts'
import { FORMULA, numberText } from './type.ts'
import { WORDS } from './words.ts'

type Values = Readonly<Record<string, Value>>

interface Formula {
  <Kind extends FieldKind = 'scalar'>(parts: TemplateStringsArray, ...values: Value[]): Field<Kind>
  <Kind extends FieldKind = 'scalar'>(
    text: string,
    values?: Values,
    options?: { readonly name?: string },
  ): Field<Kind>
}

function checkValue(value: unknown, what: string): void {
  if (isNode(value) || isNumberWithin(value)) return
  throw new InputError(`formula: ${what} must be a number or a field, not ${describe(value)}.`)
}

function fromText(text: unknown, values: Values = {}, options: object = {}): Field<FieldKind> {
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

/** A field goes into the text by its own name if that is free, and otherwise as a, b, c and so on. */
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
  // A value that touches a word must not become part of it.
  const apart = (before: string, after: string): string =>
    /[\w']$/.test(before) && /^[\w']/.test(after) ? `${before} ${after}` : before + after
  const text = values.reduce<string>(
    (sofar, value, index) => apart(apart(sofar, textOf(value, index)), parts[index + 1]),
    parts[0],
  )
  return fromText(text, Object.fromEntries([...names].map(([value, name]) => [name, value])))
}

/**
 * Arithmetic in GLSL's spelling, as in formula`${a} * 0.3 + mix(${b}, ${c}, ${mask})`, or
 * `formula('a * 0.3', { a })`. It also knows the point `p`, its `x`, `y` and `z`, the `time` and `pi`.
 */
export const formula = Object.assign(
  (text: unknown, ...rest: unknown[]) =>
    Array.isArray(text) && 'raw' in text
      ? fromTemplate(text, rest as Value[])
      : fromText(text, ...(rest as [Values?, object?])),
  { type: FORMULA },
) as Formula

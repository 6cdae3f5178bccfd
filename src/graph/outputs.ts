/** Named outputs: the several maps that one graph gives. */
import { InputError, show } from '../compiler/errors.ts'
import { isNode, type Node } from './field.ts'
import { ArgumentError, describe, isPlainObject } from './validate.ts'

export type Outputs = Readonly<Record<string, Node>>

const MOST_OUTPUTS = 64

/** A name goes into the names of files, on any system. */
export function checkOutputs(given: unknown): Outputs {
  if (!isPlainObject(given))
    throw new InputError(
      `The outputs must be an object such as { height, color }, not ${describe(given)}.`,
    )
  const names = Object.keys(given)
  if (names.length > MOST_OUTPUTS)
    throw new InputError(
      `There are ${names.length} outputs, and the limit is ${MOST_OUTPUTS}. Remove some.`,
    )
  for (const name of names) {
    const twin = names.find((other) => other !== name && other.toLowerCase() === name.toLowerCase())
    const problem =
      (!/^\p{L}[\p{L}\p{M}\p{N}_-]{0,63}$/u.test(name) &&
        'must begin with a letter, and have up to 64 letters, digits, - and _. Rename it') ||
      (name === 'all' && 'has the name that stands for every output. Rename it') ||
      (twin && `and ${show(twin)} would be one file on Windows and macOS. Rename one`) ||
      (!isNode(given[name]) && `must be a field, not ${show(given[name])}`)
    if (problem) throw new ArgumentError(`The output ${show(name)} ${problem}.`, name)
  }
  return Object.freeze({ ...given }) as Outputs
}

export const withOutputs = (field: Node, outputs: unknown): Node =>
  Object.freeze({ ...field, outputs: checkOutputs(outputs) })

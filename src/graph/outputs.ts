/** Named outputs: the several maps that one graph gives. */

import { ArgumentError, checkChoice, describe, isPlainObject } from '../base/checks.ts'
import { InputError, show } from '../base/errors.ts'
import { isNode, type Node, ungroupedNodesOf } from './field.ts'
import { isLength } from './lengths.ts'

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

/** Checks a list of the outputs that are lengths. */
export function checkLengths(given: unknown, outputs: Outputs): readonly string[] {
  if (!Array.isArray(given))
    throw new InputError(
      `lengths must be a list of outputs' names, such as ["water"], not ${show(given)}.`,
    )
  for (const name of given) {
    const field = outputs[checkChoice('output', name, Object.keys(outputs))]
    const [top] = ungroupedNodesOf(field)
    if (field.kind === 'color' || top?.type.isLayer)
      throw new InputError(
        `The output ${show(name)} is a ${field.kind === 'color' ? 'colour' : "layer's weight"}, which has no length. Take it out of lengths.`,
      )
  }
  return Object.freeze([...given])
}

export const withLengths = (field: Node, lengths: unknown): Node =>
  Object.freeze({ ...field, lengths: checkLengths(lengths, (field.outputs ?? {}) as Outputs) })

/** Whether an output is a length: by the user's list if there is one, and otherwise by what it computes. `height` always is. */
export function isLengthOutput(
  name: string,
  outputs: Outputs,
  listed?: readonly string[],
): boolean {
  if (name === 'height') return true
  if (listed) return listed.includes(name)
  return outputs[name].args === outputs.height?.args || isLength(outputs[name])
}

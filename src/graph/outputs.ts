/** Named outputs: the several maps that one graph produces. */

import { ArgumentError, checkChoice, describe, isPlainObject } from '../base/checks.ts'
import { InputError, show } from '../base/errors.ts'
import { isNode, type Node } from './field.ts'
import { isLength } from './lengths.ts'
import { ungroupedNodesOf } from './walk.ts'

export type Outputs = Readonly<Record<string, Node>>

const MAX_OUTPUTS = 64

/** Checks a graph's named outputs. Their names go into file names, so must be safe on every operating system. */
export function checkOutputs(outputs: unknown): Outputs {
  if (!isPlainObject(outputs))
    throw new InputError(
      `The outputs must be an object such as { height, color }, not ${describe(outputs)}.`,
    )
  const names = Object.keys(outputs)
  if (names.length > MAX_OUTPUTS)
    throw new InputError(
      `There are ${names.length} outputs, and the limit is ${MAX_OUTPUTS}. Remove some.`,
    )
  for (const name of names) {
    const twin = names.find((other) => other !== name && other.toLowerCase() === name.toLowerCase())
    const problem =
      (!/^\p{L}[\p{L}\p{M}\p{N}_-]{0,63}$/u.test(name) &&
        'must begin with a letter, and have up to 64 letters, digits, - and _. Rename it') ||
      (name === 'all' && 'has the name that stands for every output. Rename it') ||
      (twin && `and ${show(twin)} would be one file on Windows and macOS. Rename one`) ||
      (!isNode(outputs[name]) && `must be a field, not ${show(outputs[name])}`)
    if (problem) throw new ArgumentError(`The output ${show(name)} ${problem}.`, name)
  }
  return Object.freeze({ ...outputs }) as Outputs
}

export const withOutputs = (field: Node, outputs: unknown): Node =>
  Object.freeze({ ...field, outputs: checkOutputs(outputs) })

/** Checks a list of the outputs that are lengths. */
export function checkLengths(lengths: unknown, outputs: Outputs): readonly string[] {
  if (!Array.isArray(lengths))
    throw new InputError(
      `lengths must be a list of outputs' names, such as ["water"], not ${show(lengths)}.`,
    )
  for (const name of lengths) {
    const field = outputs[checkChoice('output', name, Object.keys(outputs))]
    const [top] = ungroupedNodesOf(field)
    if (field.kind === 'color' || top?.type.isLayer)
      throw new InputError(
        `The output ${show(name)} is a ${field.kind === 'color' ? 'colour' : "layer's weight"}, which has no length. Take it out of lengths.`,
      )
  }
  return Object.freeze([...lengths])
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

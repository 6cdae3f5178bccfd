/** Formats a node's record for the reference manual and the command's help. */

import { describeNumber } from '../base/checks.ts'
import type { NodeType, OptionSpec } from './field.ts'

function accepted(spec: OptionSpec): string {
  if (spec.data) return spec.data.takes.replace(/^an? /, '')
  if (spec.choices) return spec.choices.join(', ')
  return typeof spec.default === 'boolean' ? 'true, false' : describeNumber(spec).slice(2)
}

export function usageOf({ name, inputs, options, usage }: NodeType): string {
  if (usage) return usage
  const parts = inputs.map((input) => (input.optional ? `${input.name}?` : input.name))
  const keys = Object.keys(options)
  return `${name}(${[...parts, ...(keys.length ? [`{ ${keys.join(', ')} }`] : [])].join(', ')})`
}

/** Returns the text that says where a node's engines may disagree: at jumps, or far from the origin. */
export const caveatsOf = ({ jumps, inexact }: NodeType): string =>
  [jumps, inexact && `Not exact far out. ${inexact}`].filter(Boolean).join(' ')

/** Returns a table row for each input and option: its name, what it takes, its default and its description. */
export function argumentRows({ inputs, options }: NodeType): string[][] {
  return [
    ...inputs.map(({ name, kind, description }) => [name, `${kind} field`, '', description]),
    ...Object.entries(options).map(([name, spec]) => [
      name,
      accepted(spec),
      spec.data ? JSON.stringify(spec.default) : `${spec.default ?? 'none'}`,
      spec.description,
    ]),
  ]
}

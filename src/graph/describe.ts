/** A node's record as the lines of a reference entry. */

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

/** Where parity does not hold for it. */
export const caveatsOf = ({ jumps, inexact }: NodeType): string =>
  [jumps, inexact && `Not exact far out. ${inexact}`].filter(Boolean).join(' ')

/** For each input and option: its name, what it takes, its default and its description. */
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

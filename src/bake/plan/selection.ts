/** Decides which fields a bake makes: one field, several under names, or some of a graph's named outputs. */

import { checkChoice, isPlainObject } from '../../base/checks.ts'
import { InputError, show } from '../../base/errors.ts'
import { checkField } from '../../graph/check-arguments.ts'
import { type Field, type FieldKind, isNode, type Node } from '../../graph/field.ts'
import { checkOutputs, type Outputs } from '../../graph/outputs.ts'
import type { OutputChoice } from './options.ts'

export type Bakeable = Field<FieldKind> | Readonly<Record<string, Field<FieldKind>>>

export interface Selection {
  /** The field whose bounds are the default for every output. */
  readonly main: Node
  /** The outputs to bake. Undefined if a single field is baked, under no name. */
  readonly named?: Outputs
  /** The outputs that there were to choose from. Undefined if the graph names none. */
  readonly all?: Outputs
}

/** A graph that names no outputs still offers one, under the usual name for its kind. */
export const choicesOf = ({ main, all }: Selection): Outputs =>
  all ?? { [main.kind === 'color' ? 'color' : 'height']: main }

function chosen(choices: Outputs, requested: OutputChoice['outputs']): Outputs {
  if (requested === 'all') return choices
  if (!Array.isArray(requested) || requested.length === 0)
    throw new InputError(
      `outputs must be "all" or some names, such as height,color, not ${show(requested)}.`,
    )
  const names = requested.map((name) => checkChoice('output', name, Object.keys(choices)))
  return Object.fromEntries(names.map((name) => [name, choices[name]]))
}

/** `owner` is the function that the user called. `withBounds` may give a field bounds that it lacks. */
export function select(
  owner: string,
  fields: Bakeable,
  { outputs: requested }: OutputChoice,
  withBounds = (field: Node): Node => field,
): Selection {
  if (isPlainObject(fields) && Object.values(fields).some(isNode)) {
    const all = checkOutputs(fields)
    const candidates = [all.height ?? [], Object.values(all)].flat().map(withBounds)
    const main = candidates.find(({ bounds }) => bounds) ?? candidates[0]
    return { main, all, named: requested === undefined ? all : chosen(all, requested) }
  }
  const field = checkField(owner, fields)
  const single = { main: withBounds(field), all: field.outputs as Outputs | undefined }
  return requested === undefined
    ? single
    : { ...single, named: chosen(choicesOf(single), requested) }
}

/** Returns each field to bake with its name, which is empty for a single field. */
export const sourcesOf = ({ main, named }: Selection): { name: string; source: Node }[] =>
  named
    ? Object.entries(named).map(([name, source]) => ({ name, source }))
    : [{ name: '', source: main }]

/** Returns the outputs whose params may be set, whichever of them are baked. */
export const relativesOf = ({ named, all = {} }: Selection): Node[] =>
  named ? Object.values(all) : []

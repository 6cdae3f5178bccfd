/** The catalogue with its descriptions, which the build keeps apart from the records. */
import DESCRIPTIONS from 'virtual:descriptions'
import type { NodeType } from '../graph/field.ts'
import { catalogue, type FromJSONOptions } from './catalogue.ts'

const described = <T extends { readonly description: string }>(item: T): T => ({
  ...item,
  ...DESCRIPTIONS[item.description],
})

/** Copies, for showing. A composite type's descriptions are its author's, and stay as they are. */
export const describedTypes = (extra?: FromJSONOptions['nodes']): NodeType[] =>
  [...catalogue(extra).values()].map((type) =>
    type.expand
      ? type
      : {
          ...described(type),
          inputs: type.inputs.map(described),
          options: Object.fromEntries(
            Object.entries(type.options).map(([key, option]) => [key, described(option)]),
          ),
        },
  )

import type { FieldKind, InputSpec, NodeHints, OptionSpec } from '../graph/field.ts'
import { takesField } from '../graph/field.ts'
import type { FromJSONOptions } from './catalogue.ts'
import { describedTypes } from './described.ts'
import { familyOf } from './families.ts'

export interface InputInfo extends Pick<InputSpec, 'name' | 'description' | 'optional'> {
  readonly kind: FieldKind | 'any'
}

export interface OptionInfo extends Omit<OptionSpec, 'data' | 'remedy'> {
  /** If it holds a list or an image: what that must be. */
  readonly takes?: string
  /** A param or a scalar field may stand for its number. */
  readonly takesField?: boolean
}

export interface NodeTypeInfo {
  readonly name: string
  readonly description: string
  /** Its heading in the manual. A type that you gave has none. */
  readonly family?: string
  readonly hints?: NodeHints
  readonly inputs: readonly InputInfo[]
  readonly options: Readonly<Record<string, OptionInfo>>
}

function optionInfo(spec: OptionSpec): OptionInfo {
  const { data, remedy: _, ...option } = spec
  return { ...option, ...(data && { takes: data.takes }), takesField: takesField(spec) }
}

/** What each type of node takes, as plain data, for building editors. */
export function nodeTypes({ nodes }: Pick<FromJSONOptions, 'nodes'> = {}): NodeTypeInfo[] {
  return describedTypes(nodes).map(({ name, description, hints, inputs, options }) =>
    structuredClone({
      name,
      description,
      family: familyOf(name),
      hints,
      inputs: inputs.map(({ isAside: _, ...input }) => input),
      options: Object.fromEntries(
        Object.entries(options).map(([key, spec]) => [key, optionInfo(spec)]),
      ),
    }),
  )
}

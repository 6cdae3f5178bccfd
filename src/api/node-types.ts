import type { FieldKind, InputSpec, OptionSpec } from '../graph/field.ts'
import type { FromJSONOptions } from '../nodes/catalogue.ts'
import { describedTypes } from '../nodes/described.ts'

export interface InputInfo extends Pick<InputSpec, 'name' | 'description' | 'optional'> {
  readonly kind: FieldKind | 'any'
}

export interface OptionInfo extends Omit<OptionSpec, 'data'> {
  /** If it holds a list or an image: what that must be. */
  readonly takes?: string
}

export interface NodeTypeInfo {
  readonly name: string
  readonly description: string
  readonly inputs: readonly InputInfo[]
  readonly options: Readonly<Record<string, OptionInfo>>
}

/** What each type of node takes, as plain data, for building editors. */
export function nodeTypes({ nodes }: Pick<FromJSONOptions, 'nodes'> = {}): NodeTypeInfo[] {
  return describedTypes(nodes).map(({ name, description, inputs, options }) =>
    structuredClone({
      name,
      description,
      inputs: inputs.map(({ isAside: _, ...input }) => input),
      options: Object.fromEntries(
        Object.entries(options).map(([key, { data, ...option }]) => [
          key,
          data ? { ...option, takes: data.takes } : option,
        ]),
      ),
    }),
  )
}

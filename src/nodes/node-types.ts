import type { FieldKind, InputSpec, NodeHints, NodeType, OptionSpec } from '../graph/field.ts'
import { takesField } from '../graph/field.ts'
import { isSimulated } from '../graph/simulations.ts'
import { catalogue, type FromJSONOptions } from './catalogue.ts'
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

/** A record's own hints, and those of its other facts that an editor can use. */
export interface EditorHints extends NodeHints {
  /** It is computed on a grid before it can be read, which takes a while. */
  readonly isSimulated?: boolean
  /** Its value is one layer's share of the ground: its `mask`, of what the layer `above` leaves. */
  readonly isLayer?: boolean
  /** It makes its source repeat over a `period`. */
  readonly makesTileable?: boolean
  /** A graph file declares it under `params`, and not under `nodes`. */
  readonly isParam?: boolean
}

export interface NodeTypeInfo {
  readonly name: string
  readonly description: string
  /** Its heading in the manual. A type that you gave has none. */
  readonly family?: string
  readonly hints?: EditorHints
  readonly inputs: readonly InputInfo[]
  readonly options: Readonly<Record<string, OptionInfo>>
}

function optionInfo(spec: OptionSpec): OptionInfo {
  const { data, remedy: _, ...option } = spec
  return { ...option, ...(data && { takes: data.takes }), takesField: takesField(spec) }
}

function hintsOf(type: NodeType): EditorHints | undefined {
  const hints = {
    ...type.hints,
    ...(isSimulated(type) && { isSimulated: true }),
    ...(type.isLayer && { isLayer: true }),
    ...(type.makesTileable && { makesTileable: true }),
    ...(type.variable === 'param' && { isParam: true }),
  }
  return Object.keys(hints).length > 0 ? hints : undefined
}

/** What each type of node takes, as plain data, for building editors. */
export function nodeTypes({ nodes }: Pick<FromJSONOptions, 'nodes'> = {}): NodeTypeInfo[] {
  return [...catalogue(nodes).values()].map((type) =>
    structuredClone({
      name: type.name,
      description: type.description,
      family: familyOf(type.name),
      hints: hintsOf(type),
      inputs: type.inputs.map(({ isAside: _, ...input }) => input),
      options: Object.fromEntries(
        Object.entries(type.options).map(([key, spec]) => [key, optionInfo(spec)]),
      ),
    }),
  )
}

/** Describes the node types as plain data, for editors. */
import type { FieldKind, InputSpec, NodeHints, NodeType, OptionSpec } from '../graph/field.ts'
import { takesField } from '../graph/field.ts'
import { isSimulated } from '../graph/simulations.ts'
import { catalogue, type FromJSONOptions } from './catalogue.ts'
import { familyOf } from './families.ts'

export interface InputInfo extends Pick<InputSpec, 'name' | 'description' | 'optional'> {
  readonly kind: FieldKind | 'any'
}

export interface OptionInfo extends Omit<OptionSpec, 'data' | 'remedy'> {
  /** Describes the list or image that the option takes, if it takes one. */
  readonly takes?: string
  /** Whether a param or a scalar field may be given instead of a number. */
  readonly takesField?: boolean
}

/** Facts about a node type that help an editor to present it. */
export interface EditorHints extends NodeHints {
  /** The node must be simulated on a grid before it can be read, which takes a while. */
  readonly isSimulated?: boolean
  /**
   * The node's value is a terrain layer's weight: its `mask` times what the layer `above` leaves
   * uncovered.
   */
  readonly isLayer?: boolean
  /** The node makes its source repeat over a `period`. */
  readonly makesTileable?: boolean
  /** A graph file declares the node under `params`, and not under `nodes`. */
  readonly isParam?: boolean
}

export interface NodeTypeInfo {
  readonly name: string
  readonly description: string
  /** The type's heading in the manual. Undefined for a custom type. */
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

/** Returns the inputs and options of every node type, as plain data, for building editors. */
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

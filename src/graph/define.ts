/** Turns a node's record into the typed function that makes such nodes. */

import { ArgumentError, checkOptionNames, describe, isPlainObject } from '../base/checks.ts'
import { InputError, show } from '../base/errors.ts'
import type { Expr } from '../compiler/program.ts'
import type { Ground } from '../geo/place.ts'
import { inputWants, optionWants } from './check-arguments.ts'
import {
  type CellGauge,
  type Context,
  type Field,
  type FieldKind,
  type InputSpec,
  isNode,
  labelOf,
  type Node,
  type NodeType,
  type OptionSpec,
  type Scalar,
  type Sizes,
  type Unit,
} from './field.ts'

/**
 * The longest chain of nodes. Lowering recurses once for each, and must fit the stack of every
 * JavaScript runtime.
 */
export const MAX_DEPTH = 1000

type InputValue<Spec extends InputSpec, Kind extends FieldKind> = {
  any: Scalar | Field<Spec extends { isAside: true } ? FieldKind : Kind>
  scalar: Scalar
  vector: Field<'vector' | 'color'>
  color: Field<'color'>
}[Spec['kind']]

type OptionValue<Spec> = Spec extends { data: object; default: infer Rows }
  ? Rows
  : Spec extends { choices: readonly (infer Choice)[] }
    ? Choice
    : Spec extends { default: boolean }
      ? boolean
      :
          | (Spec extends { fixed: true } ? number : Scalar)
          | (Spec extends { default: null } ? null : never)

type Inputs = readonly InputSpec[]
type Options = Readonly<Record<string, OptionSpec>>

type Args<I extends Inputs, O extends Options> = {
  readonly [Spec in I[number] as Spec['name']]:
    | InputValue<Spec, FieldKind>
    | (Spec extends { optional: true } ? undefined : never)
} & { readonly [Name in keyof O]: OptionValue<O[Name]> }

/**
 * The options that a caller may pass. A field has a `name` too, so its tag is ruled out, or it would
 * pass for the options.
 */
type GivenOptions<O extends Options> = {
  readonly [Name in keyof O | 'name' | typeof Symbol.toStringTag]?: Name extends keyof O
    ? OptionValue<O[Name]>
    : Name extends 'name'
      ? string
      : never
}

/** Inputs that the node's kind follows must be `Alike`, which a colour and a vector are not. */
type Given<Spec extends InputSpec, Kind extends FieldKind, Alike> = Spec extends { kind: 'any' }
  ? Spec extends { isAside: true }
    ? InputValue<Spec, Kind>
    : Scalar | Field<Kind, Alike>
  : InputValue<Spec, Kind>

/**
 * A node function's parameters, as one tuple in which the options may replace any optional input. A
 * union of tuples would make type errors unreadable.
 */
type Params<I, Kind extends FieldKind, Alike, O> = I extends readonly [
  infer First extends InputSpec,
  ...infer Rest,
]
  ? First extends { optional: true }
    ? [inputOrOptions?: Given<First, Kind, Alike> | O, ...Params<Rest, Kind, Alike, O>]
    : [input: Given<First, Kind, Alike>, ...Params<Rest, Kind, Alike, O>]
  : [options?: O]

/** Makes nodes of one type: the inputs in order, then the options. */
export type NodeFunction<I extends Inputs, O extends Options, Fixed> = <
  Kind extends FieldKind = 'scalar',
  Alike = Sizes[Kind],
>(
  ...args: Params<I, Kind, Alike, { [Name in keyof GivenOptions<O>]: GivenOptions<O>[Name] }>
) => Field<[Fixed] extends [FieldKind] ? Fixed : 'any' extends I[number]['kind'] ? Kind : 'scalar'>

/** The parts of a record whose types do not depend on its arguments. */
type PlainFacts = Pick<
  NodeType,
  | 'name'
  | 'description'
  | 'hints'
  | 'examples'
  | 'jumps'
  | 'inexact'
  | 'moves'
  | 'readsTime'
  | 'variable'
  | 'makesTileable'
  | 'isLayer'
  | 'exactSlopes'
>

interface Definition<I extends Inputs, O extends Options, Fixed> extends PlainFacts {
  readonly inputs: I
  readonly options: O
  readonly kind?: Fixed
  check?(args: Args<I, O>): string | undefined
  ground?(args: Args<I, O>): Ground | undefined
  components?(args: Args<I, O>): number
  unit?(args: Args<I, O>): Unit | undefined
  /** `simulated`, `simulatedBounds` and `simulation` together make the record a `SimulatedType`. */
  readonly simulated?: readonly string[]
  simulatedBounds?(args: Args<I, O>): readonly number[]
  simulation?(args: Args<I, O>, label: string, params: Readonly<Record<string, number>>): object
  notes?(args: Args<I, O>, label: string): readonly string[]
  cells?(args: Args<I, O>, gauge: CellGauge): Expr | undefined
  lower(args: Args<I, O>, context: Context): Expr
}

/** Creates a node, after checking `supplied`, which holds its inputs and options by name. */
export function createNode(type: NodeType, { name, ...supplied }: Record<string, unknown>): Node {
  if (name !== undefined && (typeof name !== 'string' || name === '')) {
    throw new ArgumentError(`${type.name}: name must be some text, not ${show(name)}.`, 'name')
  }
  const label = labelOf({ type, name })
  const inputNames = type.inputs.map((input) => input.name)
  checkOptionNames(label, supplied, [...inputNames, ...Object.keys(type.options), 'name'])

  const args: Record<string, unknown> = {}
  /** Stores an argument. `expected` is set only if the value is invalid, and then this throws. */
  const accept = (key: string, value: unknown, expected: string | undefined): void => {
    args[key] = value
    if (!expected) return
    const problem =
      value === undefined
        ? `is missing. Give ${expected}`
        : `must be ${expected}, not ${describe(value)}`
    throw new ArgumentError(`${label}: ${key} ${problem}.${type.options[key]?.remedy ?? ''}`, key)
  }
  let kind: FieldKind = 'scalar'
  for (const input of type.inputs) {
    const value = Object.hasOwn(supplied, input.name) ? supplied[input.name] : undefined
    if (value === undefined && input.optional) continue
    accept(input.name, value, inputWants(input, value, input.isAside ? 'scalar' : kind))
    if (input.kind === 'any' && !input.isAside && isNode(value) && value.kind !== 'scalar')
      kind = value.kind
  }
  for (const [key, option] of Object.entries(type.options)) {
    const value = supplied[key] === undefined ? option.default : supplied[key]
    if (option.data && value !== option.default) {
      const problem = option.data.problem(value)
      if (problem) throw new ArgumentError(`${label}: ${key} ${problem}.`, key)
      args[key] = option.data.keep(value)
    } else accept(key, value, optionWants(option, value))
  }
  const mismatch = type.check?.(args)
  if (mismatch) throw new ArgumentError(`${label}: ${mismatch}`)

  const depth = 1 + Math.max(0, ...Object.values(args).map((arg) => (isNode(arg) ? arg.depth : 0)))
  if (depth > MAX_DEPTH) {
    throw new ArgumentError(
      `${label} ends a chain of over ${MAX_DEPTH} nodes. Combine them in groups.`,
    )
  }
  const node = {
    kind: typeof type.kind === 'function' ? type.kind(args) : (type.kind ?? kind),
    name,
    type,
    args: Object.freeze(args),
    depth,
  }
  return Object.freeze({ ...node, [Symbol.toStringTag]: 'Field' as const })
}

/** Returns the function that users call to make a node of this type. */
export function defineBuiltIn<
  const I extends Inputs,
  const O extends Options,
  const Fixed extends FieldKind | undefined = undefined,
>(definition: Definition<I, O, Fixed>): NodeFunction<I, O, Fixed> {
  const type = definition as unknown as NodeType
  const make = (...args: unknown[]): Node => {
    const options = isPlainObject(args.at(-1)) || args.at(-1) === undefined ? args.pop() : {}
    const names = type.inputs.map((input) => input.name)
    if (args.length > names.length) {
      const usage = `${type.name}(${[...names, `{ ${Object.keys(type.options).join(', ') || 'name'} }`].join(', ')})`
      throw new InputError(
        `${type.name} did not expect ${describe(args[names.length])}. Call it as ${usage}.`,
      )
    }
    const inputs = Object.fromEntries(args.map((value, index) => [names[index], value]))
    return createNode(type, { ...(options as object), ...inputs })
  }
  return Object.assign(make, { type }) as unknown as NodeFunction<I, O, Fixed>
}

/** Returns the record behind a node function, or undefined for any other value. */
export function recordOf(nodeFunction: unknown): NodeType | undefined {
  return typeof nodeFunction === 'function' ? (nodeFunction as { type?: NodeType }).type : undefined
}

/** What a node is. One record describes a type of node; everything else is derived from it. */

import { isField } from '../base/checks.ts'
import type { Expr, Fn } from '../compiler/program.ts'
import type { Ground } from '../geo/place.ts'

export type FieldKind = 'scalar' | 'vector' | 'color'

/** A rectangle of the plane. */
export type Bounds = readonly [x0: number, y0: number, x1: number, y1: number]

declare const SIZE: unique symbol

/** TypeScript infers a union from two kinds' names, but finds a conflict between a number and a text. */
export interface Sizes {
  readonly scalar: undefined
  readonly vector: '2 to 4'
  readonly color: 4
  // biome-ignore lint/suspicious/noExplicitAny: for `Field<any>`
  readonly [other: string]: any
}

/** A value at every point: a node, with all the nodes that feed it. Immutable. Leave `Size` out. */
export interface Field<Kind extends FieldKind = 'scalar', Size = Sizes[Kind]> {
  readonly kind: Kind
  /** Its name in graph files, shaders and error messages. */
  readonly name?: string
  /** The part of the plane that its graph file asks to be shown. */
  readonly bounds?: Bounds
  /** The named outputs of its graph file. */
  readonly outputs?: Readonly<Record<string, Field<FieldKind>>>
  /** The outputs that its graph file says are lengths, which a bake's `scale` multiplies. */
  readonly lengths?: readonly string[]
  /** What was probably not meant in the file that it was read from. A bake's report repeats them. */
  readonly notes?: readonly string[]
  readonly [Symbol.toStringTag]: 'Field'
  /** It is only a type. */
  readonly [SIZE]?: Size
}

/** What a numeric input takes: a number, a param or a scalar field. */
export type Scalar = number | Field

export type Value = number | Field<FieldKind>

/** How a file's samples fill its bounds. They are what a bake takes by default. */
export interface OwnSamples {
  readonly width: number
  readonly height: number
  readonly inclusive: boolean
  readonly bounds: Bounds
  /** The values that the file's levels stand for, if it has levels. */
  readonly range?: readonly [number, number]
}

/** A field as the library sees it. */
export interface Node extends Field<FieldKind> {
  readonly type: NodeType
  /** Every input and option, with defaults filled in. */
  readonly args: Readonly<Record<string, unknown>>
  /** The length of the longest chain of nodes that ends here. */
  readonly depth: number
  /** Of a heightmap file that stands for a whole graph. */
  readonly samples?: OwnSamples
}

/** Where and how a node is being read. Nodes change it for their inputs. */
export interface Environment {
  readonly point: Expr
  /** Added to every source's seed. */
  readonly seed: Expr
  readonly time: Expr
  /** The position on the axis that `animate` adds, in cells. */
  readonly phase?: Expr
  /** Seconds after which an animation repeats. */
  readonly loop?: Expr
  /** How far `phase` moves in one loop. */
  readonly cycle?: Expr
  /** The distance between samples, where finer octaves are to fade. */
  readonly footprint?: Expr
  /** How many of the tiling's periods make the true one. Octaves raise it. */
  readonly repeats?: Expr
  /** On a sphere or a cylinder: the unit vector that points away from it. */
  readonly up?: Expr
  readonly wrap?: Wrap
}

/** A new point, with what becomes of the sample's size and of the tiling there. Neither may be left out. */
export interface Move {
  readonly point: Expr
  readonly footprint: Expr | undefined
  readonly wrap: Wrap | undefined
}

/** What a node changes for an input that it reads. */
export type Changes = Partial<Omit<Environment, 'point' | 'footprint'>> &
  (Move | { readonly point?: never })

/** The period of `tileable`, on its way down to the lattices. Where it cannot pass, the methods throw. */
export interface Wrap {
  /** Equal for wraps that are equal. */
  readonly key: string
  /** The period in a source's cells. */
  cells(frequency: Scalar, context: Context): Expr
  /** Checks that a pattern which repeats after `lengths` goes a whole number of times into the period. */
  fit(context: Context, lengths: readonly number[]): void
  /** The environment for a source that is read at `matrix` times the point. No matrix: it is not linear. */
  through(
    context: Context,
    matrix?: readonly (readonly number[])[],
    remedy?: string,
  ): Pick<Environment, 'wrap' | 'repeats'>
  /** The environment for a fractal's octaves. `quickened` makes a value that grows with their frequency. */
  octaves(
    context: Context,
    frequency: Scalar,
    lacunarity: Scalar,
    count: number,
    quickened: (first: Expr) => Expr,
  ): Pick<Environment, 'wrap' | 'repeats'>
}

export interface Context extends Environment {
  /** The node as error messages name it. */
  readonly label: string
  /** The node's name, unless it merely repeats the type. */
  readonly name?: string
  read(value: Value, changes?: Changes): Expr
  /** A field as a function, and the arguments that read it here. The point comes first. */
  asFunction(value: Value, changes?: Changes): [Fn, ...Expr[]]
  /** The program input that holds this node's value, if it is a param. */
  param(): Expr
  /** This node's average over the plane, unfaded. */
  average(): Expr
}

/** Measures noise in cells per unit of length. Nothing stands for a field that has no cells. */
export interface CellGauge extends Context {
  /** Of the coarsest noise in some fields. */
  coarsest(...fields: unknown[]): Expr | undefined
  /** The magnitude of a setting, if it is the same at every point. */
  steady(setting: Value): Expr | undefined
}

export interface InputSpec {
  readonly name: string
  /** The node's kind follows its `any` inputs. */
  readonly kind: FieldKind | 'any'
  /** It may be of any kind, but the node's kind does not follow it. */
  readonly isAside?: boolean
  /** Only the last inputs may be. */
  readonly optional?: boolean
  readonly description: string
}

/** `#rgb`, `#rrggbb`, `#rrggbbaa` or a name of CSS; or red, green, blue and perhaps alpha, each from 0 to 1. */
export type Color = string | readonly number[]

/** An option that holds more than one number: a list, or an image. */
export interface DataSpec {
  /** What it takes, such as "a list of 2 to 256 numbers". */
  readonly takes: string
  /** What is wrong with a value, if anything. */
  problem(value: unknown): string | undefined
  /** A copy for the node, which the caller cannot change afterwards. */
  keep(value: unknown): unknown
  /** That copy as a graph file holds it, if the two differ. */
  save?(kept: unknown): unknown
}

/** How an editor may show an option. */
export interface OptionHints {
  /** The ends of its slider. */
  readonly span?: readonly [number, number]
  /** Equal steps of the slider multiply it equally. */
  readonly isLogarithmic?: boolean
  readonly isRare?: boolean
  /** The input whose values it is compared with, so that its slider may span those. */
  readonly levelOf?: string
  /** What its data is. `points`, an `outline` and `bounds` lie on the plane. */
  readonly holds?: 'curve' | 'ramp' | 'points' | 'outline' | 'bounds' | 'pixels' | 'formula'
  /** What its number means: the cells across a simulation's grid, or the height of the sea. */
  readonly role?: 'resolution' | 'seaLevel'
}

export interface NodeHints {
  /** What other tools call it, separated by spaces. */
  readonly words?: string
  /** It says something about its source, and is no changed form of it. */
  readonly isMask?: boolean
  /** It reads heights from a file, which may say where they lie on a map. */
  readonly isHeightmap?: boolean
  /** Better values than 0 for the inputs of a node that has just been added. */
  readonly startingValues?: Readonly<Record<string, number>>
  /** The choices of its option `output` that describe its main result, and what each one shows. */
  readonly sideOutputs?: Readonly<Record<string, string>>
}

export interface OptionSpec {
  readonly description: string
  /** For editors. They change no value. */
  readonly hints?: OptionHints
  /** Also sets the option's type. `null` is a number that may be left out. */
  readonly default: number | bigint | boolean | string | null | object
  readonly min?: number
  readonly max?: number
  readonly whole?: boolean
  readonly choices?: readonly string[]
  /** Only a plain number will do, not a param or a field. */
  readonly fixed?: boolean
  readonly data?: DataSpec
  /** Ends the refusal of a value. */
  readonly remedy?: string
}

/** Whether an option holds a number, as against a choice, a flag or data. */
export const isNumeric = (spec: OptionSpec): boolean =>
  !spec.data && !spec.choices && typeof spec.default !== 'boolean'

/** Whether a param or a scalar field may stand for its number. */
export const takesField = (spec: OptionSpec): boolean => isNumeric(spec) && !spec.fixed

/**
 * How far from its own point a node reads an input. With `near`, it reads neighbours or gives a small push,
 * so a heightmap under it stays about where it lies. With `far`, the input may show anywhere, at any size.
 */
export type Reach = 'near' | 'far'

export type Unit = 'length' | 'ratio'

export interface NodeType {
  readonly name: string
  readonly description: string
  readonly hints?: NodeHints
  readonly inputs: readonly InputSpec[]
  readonly options: Readonly<Record<string, OptionSpec>>
  /** By default, the kind of its `any` inputs, or scalar. */
  readonly kind?: FieldKind | ((args: Node['args']) => FieldKind)
  /** Uses of it as a graph file has them, less the type. Each is a parity test. */
  readonly examples: readonly Readonly<Record<string, unknown>>[]
  /** Why the value can jump. Samples at a jump are left out of parity. */
  readonly jumps?: string
  /** Where it is not exact far from the origin, and what to do about that. */
  readonly inexact?: string
  /** It reads its inputs at other points than its own: how far off, for all of them or for each by name. */
  readonly moves?: Reach | Readonly<Record<string, Reach>>
  /** Its value changes with the time, even if its inputs' values do not. */
  readonly readsTime?: boolean
  /** Its value is a number that is given to the program when it runs. */
  readonly variable?: 'param' | 'time'
  /** It makes its source repeat without a seam. */
  readonly makesTileable?: boolean
  /** Its value is one layer's share of the ground. */
  readonly isLayer?: boolean
  /** How it is called in code, if not with its inputs in order and then its options. */
  readonly usage?: string
  /** The number of components in its vector, if that does not depend on the point. */
  components?(args: Node['args']): number
  /** What its value measures, whatever its inputs do. A bake's `scale` suits a length, and not a ratio such as a slope or a mask. */
  unit?(args: Node['args']): Unit | undefined
  /** A complaint about arguments that are each valid but do not fit together. */
  check?(args: Node['args']): string | undefined
  /** How it scales space: the cells per unit of its coarsest noise. By default, those of its inputs. */
  cells?(args: Node['args'], gauge: CellGauge): Expr | undefined
  /** Where it puts a unit on the ground, if it knows. */
  ground?(args: Node['args']): Ground | undefined
  /** If it differentiates an input: that input's value, and the vector of slopes that ends in the same value. A bake of both then computes only the second. */
  exactSlopes?(
    args: Node['args'],
    context: Context,
  ): readonly [value: Expr, slopes: Expr] | undefined
  /** What is probably not meant, in these arguments. `label` is the node as messages name it. */
  notes?(args: Node['args'], label: string): readonly string[]
  /** For a composite type, the graph that a use of it stands for. */
  expand?(args: Node['args']): Value
  lower(args: Node['args'], context: Context): Expr
}

export const isNode = (value: unknown): value is Node => isField(value)

export const labelOf = ({ type, name }: Pick<Node, 'type' | 'name'>): string =>
  name === undefined ? type.name : `${type.name} ${JSON.stringify(name)}`

export const inputsOf = (node: Node): Node[] => Object.values(node.args).filter(isNode)

/** Every node of a graph once, each after its inputs. */
export function nodesOf(output: Node, found = new Set<Node>()): Set<Node> {
  if (found.has(output)) return found
  for (const input of inputsOf(output)) nodesOf(input, found)
  return found.add(output)
}

/** The same with every composite node replaced by its graph, from the output down. `follows` may leave out some links. */
export function ungroupedNodesOf(
  output: Node,
  follows = (_node: Node, _key: string): boolean => true,
): Set<Node> {
  const found = new Set<Node>()
  function add(value: unknown): void {
    if (!isNode(value)) return
    if (value.type.expand) add(value.type.expand(value.args))
    else found.add(value)
  }
  add(output)
  for (const node of found)
    for (const key of Object.keys(node.args)) if (follows(node, key)) add(node.args[key])
  return found
}

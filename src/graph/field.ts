/**
 * The types that a graph is made of. A field is a value at every point: a node, with the nodes that
 * feed it. Each type of node has one record (`NodeType`), from which its function, checks, file format
 * and documentation are derived. A record's `lower` turns a node into an expression, in an
 * `Environment` that says where and how the node is read.
 */

import { isField } from '../base/checks.ts'
import type { Expr, Fn } from '../compiler/program.ts'
import type { Ground } from '../geo/place.ts'

export type FieldKind = 'scalar' | 'vector' | 'color'

/** A rectangle of the plane. */
export type Bounds = readonly [x0: number, y0: number, x1: number, y1: number]

declare const SIZE: unique symbol

/**
 * A marker type for each kind, so that mixing a colour with a vector fails to compile. TypeScript
 * would infer a union of the kinds' names, but reports a conflict between a number and a string.
 */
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
  /** The node's name in graph files, shaders and error messages. */
  readonly name?: string
  /** The part of the plane that its graph file asks to be shown. */
  readonly bounds?: Bounds
  /** The named outputs of its graph file. */
  readonly outputs?: Readonly<Record<string, Field<FieldKind>>>
  /** The outputs that its graph file says are lengths, which a bake's `scale` multiplies. */
  readonly lengths?: readonly string[]
  /** Warnings about the file that the field was read from. A bake's report repeats them. */
  readonly notes?: readonly string[]
  readonly [Symbol.toStringTag]: 'Field'
  /** A marker for the type checker. It does not exist at run time. */
  readonly [SIZE]?: Size
}

/** What a numeric input takes: a number, a param or a scalar field. */
export type Scalar = number | Field

export type Value = number | Field<FieldKind>

/** The grid of a heightmap file's samples, which a bake of that file uses by default. */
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
  /** The file's grid, if this node is a heightmap file that was loaded as a whole graph. */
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

/** A change of point. The footprint and the wrap are required, so that no transform can forget to adjust them. */
export interface Move {
  readonly point: Expr
  readonly footprint: Expr | undefined
  readonly wrap: Wrap | undefined
}

/** What a node changes for an input that it reads. */
export type Changes = Partial<Omit<Environment, 'point' | 'footprint'>> &
  (Move | { readonly point?: never })

/**
 * The period of `tileable`, as it is passed down to the lattices. The methods throw if a node cannot
 * be made to tile.
 */
export interface Wrap {
  /** A cache key, which is the same for equal wraps. */
  readonly key: string
  /** Returns the period, measured in a source's cells. */
  cells(frequency: Scalar, context: Context): Expr
  /** Checks that a pattern which repeats after `lengths` goes a whole number of times into the period. */
  fit(context: Context, lengths: readonly number[]): void
  /**
   * Returns the environment for a source that is read at `matrix` times the point. Omit `matrix` for a
   * transform that is not linear.
   */
  through(
    context: Context,
    matrix?: readonly (readonly number[])[],
    remedy?: string,
  ): Pick<Environment, 'wrap' | 'repeats'>
  /**
   * Returns the environment for a fractal's octaves. `quickened` makes a value that grows with their
   * frequency.
   */
  octaves(
    context: Context,
    frequency: Scalar,
    lacunarity: Scalar,
    count: number,
    quickened: (first: Expr) => Expr,
  ): Pick<Environment, 'wrap' | 'repeats'>
}

/** What a record's `lower` is given: the environment, and ways to lower the node's inputs. */
export interface Context extends Environment {
  /** The node as error messages name it. */
  readonly label: string
  /** The node's name, unless it merely repeats the type. */
  readonly name?: string
  /** Lowers an input in this environment, with any `changes`. */
  read(value: Value, changes?: Changes): Expr
  /** Lowers a field to a function, and returns it with the arguments that call it here. The point comes first. */
  asFunction(value: Value, changes?: Changes): [Fn, ...Expr[]]
  /** The program input that holds this node's value, if it is a param. */
  param(): Expr
  /** This node's average over the plane, unfaded. */
  average(): Expr
}

/** Measures noise in lattice cells per unit of length. */
export interface CellGauge extends Context {
  /** Returns the cells per unit of the coarsest noise in `fields`. Undefined if none has a lattice. */
  coarsest(...fields: unknown[]): Expr | undefined
  /** Returns the magnitude of a setting, or undefined if it varies from point to point. */
  steady(setting: Value): Expr | undefined
}

export interface InputSpec {
  readonly name: string
  /** The node's kind follows its `any` inputs. */
  readonly kind: FieldKind | 'any'
  /** True if the input may be of any kind without affecting the node's kind. */
  readonly isAside?: boolean
  /** Whether the input may be left out. Optional inputs must come last. */
  readonly optional?: boolean
  readonly description: string
}

/** `#rgb`, `#rrggbb`, `#rrggbbaa` or a name of CSS; or red, green, blue and perhaps alpha, each from 0 to 1. */
export type Color = string | readonly number[]

/** An option that holds more than one number: a list, or an image. */
export interface DataSpec {
  /** A phrase for what the option accepts, such as "a list of 2 to 256 numbers". */
  readonly takes: string
  /** Returns what is wrong with a value, or undefined if it is valid. */
  problem(value: unknown): string | undefined
  /** Returns a copy for the node to keep, which the caller cannot change afterwards. */
  keep(value: unknown): unknown
  /** Converts the kept copy to the form in a graph file. Omitted if the two are the same. */
  save?(kept: unknown): unknown
}

/** How an editor may show an option. */
export interface OptionHints {
  /** The least and greatest values of the option's slider. */
  readonly span?: readonly [number, number]
  /** Whether equal steps of the slider multiply the value by equal factors. */
  readonly isLogarithmic?: boolean
  /** Whether the option is seldom changed, so that an editor may tuck it away. */
  readonly isRare?: boolean
  /** The input whose values the option is compared with, so that the slider can span those values. */
  readonly levelOf?: string
  /** The kind of data in the option. `points`, an `outline` and `bounds` lie on the plane. */
  readonly holds?: 'curve' | 'ramp' | 'points' | 'outline' | 'bounds' | 'pixels' | 'formula'
  /** What the option's number means: the cells across a simulation's grid, or the height of the sea. */
  readonly role?: 'resolution' | 'seaLevel'
}

export interface NodeHints {
  /** Other tools' names for the node, separated by spaces. */
  readonly words?: string
  /** Whether the node measures something about its source, instead of returning a changed form of it. */
  readonly isMask?: boolean
  /** Whether the node reads heights from a file, which may be georeferenced. */
  readonly isHeightmap?: boolean
  /** Better values than 0 for the inputs of a node that has just been added. */
  readonly startingValues?: Readonly<Record<string, number>>
  /** The choices of the option `output` that describe the node's main result, and what each one shows. */
  readonly sideOutputs?: Readonly<Record<string, string>>
}

export interface OptionSpec {
  readonly description: string
  /** Hints for editors. They affect no value. */
  readonly hints?: OptionHints
  /** The default, which also sets the option's type. `null` means a number that may be left out. */
  readonly default: number | bigint | boolean | string | null | object
  readonly min?: number
  readonly max?: number
  readonly whole?: boolean
  readonly choices?: readonly string[]
  /** Only a plain number will do, not a param or a field. */
  readonly fixed?: boolean
  readonly data?: DataSpec
  /** A sentence to append to the error for an invalid value. */
  readonly remedy?: string
}

/** Whether an option holds a number, as against a choice, a flag or data. */
export const isNumeric = (spec: OptionSpec): boolean =>
  !spec.data && !spec.choices && typeof spec.default !== 'boolean'

/** Whether an option accepts a param or a scalar field in place of a number. */
export const takesField = (spec: OptionSpec): boolean => isNumeric(spec) && !spec.fixed

/**
 * How far from its own point a node reads an input. With `near`, it reads neighbours or gives a small push,
 * so a heightmap under it stays about where it lies. With `far`, the input may show anywhere, at any size.
 */
export type Reach = 'near' | 'far'

export type Unit = 'length' | 'ratio'

/** A record: the one definition of a type of node. */
export interface NodeType {
  readonly name: string
  readonly description: string
  readonly hints?: NodeHints
  readonly inputs: readonly InputSpec[]
  readonly options: Readonly<Record<string, OptionSpec>>
  /** The kind of the node's value. Default: the kind of its `any` inputs, or scalar. */
  readonly kind?: FieldKind | ((args: Node['args']) => FieldKind)
  /** Sample nodes as a graph file holds them, without `type`. Tests compare the engines on each. */
  readonly examples: readonly Readonly<Record<string, unknown>>[]
  /** Why the value can be discontinuous. Samples at a jump are left out when engines are compared. */
  readonly jumps?: string
  /** When the node loses precision far from the origin, and what to do about that. */
  readonly inexact?: string
  /**
   * Set if the node reads inputs at other points than its own: how far off, for all inputs or for each
   * by name.
   */
  readonly moves?: Reach | Readonly<Record<string, Reach>>
  /** Whether the node's value changes with the time, even if its inputs' values do not. */
  readonly readsTime?: boolean
  /** Set if the node's value is an input of the program, supplied when it runs. */
  readonly variable?: 'param' | 'time'
  /** Whether the node makes its source repeat without a seam. */
  readonly makesTileable?: boolean
  /** Whether the node's value is the weight of one layer of a terrain. */
  readonly isLayer?: boolean
  /** How the node is called in code, if not with its inputs in order and then its options. */
  readonly usage?: string
  /** Returns the number of components in the node's vector. Omitted if that depends on the point. */
  components?(args: Node['args']): number
  /**
   * Returns the unit of the node's value, whatever its inputs' units are. A bake's `scale` multiplies
   * a length, but not a ratio such as a slope or a mask.
   */
  unit?(args: Node['args']): Unit | undefined
  /** Returns an error message if arguments that are each valid do not fit together. */
  check?(args: Node['args']): string | undefined
  /** Returns the cells per unit of the node's coarsest noise. Default: those of its inputs. */
  cells?(args: Node['args'], gauge: CellGauge): Expr | undefined
  /** Returns the size and position of the graph's units on the ground, if the node is georeferenced. */
  ground?(args: Node['args']): Ground | undefined
  /** If the node differentiates an input, returns that input's value, and the vector of slopes that ends in the same value. A bake of both then computes only the second. */
  exactSlopes?(
    args: Node['args'],
    context: Context,
  ): readonly [value: Expr, slopes: Expr] | undefined
  /** Returns notes on arguments that are probably not what was meant. `label` is the node as messages name it. */
  notes?(args: Node['args'], label: string): readonly string[]
  /** Returns the graph that a node of a composite type expands to. */
  expand?(args: Node['args']): Value
  /** Returns the expression that computes the node's value. */
  lower(args: Node['args'], context: Context): Expr
}

export const isNode = (value: unknown): value is Node => isField(value)

export const labelOf = ({ type, name }: Pick<Node, 'type' | 'name'>): string =>
  name === undefined ? type.name : `${type.name} ${JSON.stringify(name)}`

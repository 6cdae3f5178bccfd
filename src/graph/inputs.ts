/** What a program reads besides the point: the time, each param, and the size of a sample. */
import { literal } from '../compiler/build.ts'
import { InputError, show } from '../compiler/errors.ts'
import type { Expr, Fn } from '../compiler/program.ts'
import { rangeOf, unbounded } from '../compiler/range.ts'
import { averageOf } from './average.ts'
import { isNode, type Node, type NodeType, nodesOf } from './field.ts'
import { checkNumber, isPlainObject, suggest } from './validate.ts'

export interface Param {
  readonly name: string
  readonly value: number
  readonly min?: number
  readonly max?: number
}

/** The values that a field is evaluated with. */
export interface Settings {
  /** Values for params, by name. The others keep their defaults. */
  readonly params?: Readonly<Record<string, number>>
  /** In seconds. Default 0. */
  readonly time?: number
  /** The distance between samples. If given, octaves too fine to show at that distance fade out. */
  readonly sampleSize?: number
}

export const SETTINGS = ['params', 'time', 'sampleSize']

export const isParam = (value: unknown): value is Node & { readonly name: string } =>
  isNode(value) && value.type.variable === 'param'

/** An unfaded field, ready to be measured. */
export interface Program {
  readonly field: Node
  readonly main: Fn
  readonly params: ProgramInputs
}

/** Inputs to fold in as constants, by their index. Only snippets have them. */
export type Fixed = readonly (number | undefined)[]

/** As it stands, this serves a graph with no variables. Their nodes bring a subclass. */
export class ProgramInputs {
  readonly list: readonly Param[] = []
  /** The names of the params that a simulation reads. A program is built for their values. */
  declare readonly folded?: readonly string[]
  /** The program for these settings, if a param that a simulation reads is not at its default. */
  specialised?<T extends Program>(base: T, settings: Settings): T | undefined
  /** Refuses another value for a param that is folded in, and a seed that a float32 uniform would turn into another. */
  checkSnippet?(inputs: readonly number[], fixed: Fixed, isPrecise?: boolean): void

  /** What a snippet folds in. */
  fixedFor({ time }: Settings, _areUniforms?: boolean): Fixed {
    return [time]
  }

  inputs({ params = {}, time = 0, sampleSize = 0 }: Settings = {}): number[] {
    if (!isPlainObject(params)) {
      throw new InputError(`params must be an object, not ${show(params)}.`)
    }
    const names = this.list.map(({ name }) => name)
    for (const name of Object.keys(params))
      if (!names.includes(name))
        throw new InputError(`The graph has no param ${show(name)}. ${suggest(name, names)}`)
    return [checkNumber('time', time), checkNumber('sampleSize', sampleSize, { min: 0 })]
  }

  /** The average of a fractal in the graph. */
  average({ main }: Program, _fixed?: Fixed, _isLooping?: boolean): Expr {
    return literal(averageOf(main, [0]))
  }

  /** The ends of the graph's range. */
  limits({ main }: Program, _fixed?: Fixed): Expr[] {
    return rangeOf(main, [unbounded()]).map((end) => literal(end))
  }
}

/** The record of a node that may hold a variable. It brings the code for them, so that a page with none does without. */
export interface VariableType extends NodeType {
  readonly Inputs: new (output: Node) => ProgramInputs
}

export function programInputs(output: Node): ProgramInputs {
  for (const { type } of nodesOf(output))
    if ('Inputs' in type) return new (type as VariableType).Inputs(output)
  return new ProgramInputs()
}

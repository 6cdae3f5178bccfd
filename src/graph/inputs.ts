/** What a program reads besides the point: the time, each param, and the size of a sample. */
import { isNode, type Node } from './field.ts'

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

/** Inputs to fold in as constants, by their index. The others are undefined. */
export type Fixed = readonly (number | undefined)[]

/** The options that every kind of bake shares, and the one check of them. */

import { checkOptionNames } from '../../base/checks.ts'
import { InputError, show } from '../../base/errors.ts'
import type { Bounds } from '../../graph/field.ts'
import type { Settings } from '../../graph/inputs.ts'
import type { BakeControl } from '../../jobs/engine.ts'

export interface BakeOptions extends Pick<Settings, 'params' | 'time'>, BakeControl {
  /** The width in samples. Default 1024. */
  readonly width?: number
  /** The height in samples. Default: the width. */
  readonly height?: number
  /** The rectangle to bake, as [x0, y0, x1, y1]. Default: the graph file's, or [0, 0, 4, 4]. */
  readonly bounds?: Bounds
  /** Puts the last sample on the far edge of the bounds, for grids of vertices. */
  readonly inclusive?: boolean
  /** Fades out octaves that are too fine for the samples to show. */
  readonly fade?: boolean
  /** An array to fill with the samples, in place of a new one. Its length must match exactly. */
  readonly data?: Float32Array
}

export interface VolumeOptions extends BakeOptions {
  /** Bakes a volume of so many layers. */
  readonly layers?: number
  /** The volume's first z and its end. Default: from 0, in cubic steps. */
  readonly zBounds?: readonly [number, number]
}

export interface OutputChoice {
  /** Bakes these of the graph's named outputs, in one pass. */
  readonly outputs?: 'all' | readonly string[]
}

export const CONTROL_OPTIONS = ['onProgress', 'signal']
export const SAMPLING_OPTIONS = ['params', 'time', 'fade', 'inclusive']
export const GRID_OPTIONS = ['width', 'height', 'bounds', 'layers', 'zBounds']

export const MAP_OPTIONS = [
  ...GRID_OPTIONS,
  ...SAMPLING_OPTIONS,
  ...CONTROL_OPTIONS,
  'data',
  'outputs',
]

interface OptionKind {
  readonly description: string
  accepts(value: unknown): boolean
}

/** Programs in plain JavaScript may give 1 for true. A text such as "no" would be taken for true, so it is refused. */
const FLAG: OptionKind = {
  description: 'true or false',
  accepts: (value) => !value || value === true || value === 1,
}
const CALLBACK: OptionKind = {
  description: 'a function',
  accepts: (value) => typeof value === 'function',
}
const SIGNAL: OptionKind = {
  description: 'an AbortSignal',
  accepts: (value) => typeof (value as AbortSignal).throwIfAborted === 'function',
}

/** The options that are used as they are. Numbers and choices are checked where the plan reads them. */
const KINDS: Readonly<Partial<Record<string, OptionKind>>> = {
  inclusive: FLAG,
  fade: FLAG,
  onProgress: CALLBACK,
  onEngine: CALLBACK,
  onRetry: CALLBACK,
  signal: SIGNAL,
}

/** Refuses an option that is not among `names`, or that is of the wrong kind. `owner` is the function that the user called. */
export function checkOptions(owner: string, options: unknown, names: readonly string[]): void {
  checkOptionNames(owner, options, names)
  for (const [name, value] of Object.entries(options as object)) {
    const kind = KINDS[name]
    if (kind && value !== undefined && value !== null && !kind.accepts(value))
      throw new InputError(`${name} must be ${kind.description}, not ${show(value)}.`)
  }
}

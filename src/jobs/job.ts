/**
 * A job is one field on one grid: all that an engine is ever asked to do. An engine returns its samples
 * in bands of whole rows. This folder holds what planners and engines share: grids, slices of volumes,
 * outputs interleaved as channels, float64 probes of a field, and digests of computed rows.
 */

import type { Bounds, Node } from '../graph/field.ts'
import type { Settings } from '../graph/inputs.ts'
import type { DigestOptions } from './digest.ts'

export const MAX_SIDE = 2 ** 20
/** The most samples in a band, unless four rows hold more. */
const BAND_SAMPLES = 2 ** 21

/** Sample (i, j) lies at (x0 + i·stepX, y0 + j·stepY), once `first` is added to its indices. */
export interface Grid {
  /** The column and row of the first sample, if this is a chunk or a tile of a larger grid. */
  readonly first: readonly number[]
  readonly width: number
  readonly height: number
  readonly x0: number
  readonly y0: number
  readonly stepX: number
  readonly stepY: number
  /** The number of values in each sample. They are interleaved. */
  readonly channels: number
  /** Whether the last samples lie on the far edges of the bounds. */
  readonly inclusive?: boolean
}

export interface Job {
  readonly field: Node
  readonly grid: Grid
  readonly bounds: Bounds
  readonly settings: Settings
  /** The z of each slice, if the job is a volume. The field must then be `sliced`. */
  readonly slices?: readonly number[]
  /** Samples between anchors, once that is decided. `spacingOf` decides it. */
  readonly spacing?: number
  /** The larger grid that the job is a part of, if it is a chunk or a tile. */
  readonly whole?: Grid | 'endless'
  /** Probes run in the interpreter, since generating code would violate a strict content security policy. */
  readonly avoidsEval?: boolean
  /**
   * The work that each output wants done on the samples. An engine that can, does it on the thread that
   * computes them.
   */
  readonly digests?: readonly DigestOptions[]
}

export const pointOf = (grid: Grid, i: number, j: number): number[] => [
  grid.x0 + (grid.first[0] + i) * grid.stepX,
  grid.y0 + (grid.first[1] + j) * grid.stepY,
]

/** The most rows that a band may have. A multiple of four, as a shader may draw four at once. */
export const bandRows = ({ width, channels }: Grid): number =>
  Math.max(4, Math.floor(BAND_SAMPLES / (width * channels) / 4) * 4)

export function gridOver(
  [x0, y0, x1, y1]: Bounds,
  width: number,
  height: number,
  inclusive = false,
  channels = 1,
): Grid {
  const steps = (samples: number): number => (inclusive ? Math.max(samples - 1, 1) : samples)
  return {
    width,
    height,
    channels,
    inclusive,
    first: [0, 0],
    x0,
    y0,
    stepX: (x1 - x0) / steps(width),
    stepY: (y1 - y0) / steps(height),
  }
}

export function settingsOn(
  { stepX, stepY }: Grid,
  { params, time, fade }: Omit<Settings, 'sampleSize'> & { readonly fade?: boolean },
): Settings {
  return { params, time, sampleSize: fade ? Math.max(Math.abs(stepX), Math.abs(stepY)) : undefined }
}

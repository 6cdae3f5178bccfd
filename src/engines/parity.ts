/** Measures baked samples against the float64 reference. */

import type { Bounds, Field } from '../graph/field.ts'
import { nodesOf } from '../graph/walk.ts'
import { type Job, pointOf } from '../jobs/job.ts'
import { range } from '../nodes/range.ts'
import { translate } from '../nodes/transforms/coordinates.ts'
import { sampler } from './reference/sampler.ts'

/** The error allowed, as a fraction of the span: one step of a 16-bit file. */
export const TOLERANCE = 2 ** -16
/**
 * A field's range may be far wider than its samples' spread, so the span is at most this many times
 * the spread.
 */
const SPREADS = 4
/** The largest fraction of the samples that may be excused for lying at a jump. */
const MOST_AT_JUMPS = 0.001
/**
 * The rounding error allowed, as a fraction of the largest sample: four to eight steps of float32.
 * However small the spread, no greater accuracy is demanded.
 */
const ROUNDING = 2 ** -21
/** A GPU may flush smaller numbers to zero. */
const LEAST_NORMAL = 2 ** -126
/** Samples that spread over fewer tolerances than this cannot tell a right answer from a constant. */
const LEAST_SPREAD = 16
/** How near a jump must be, in samples, for float32 to land on its other side. */
const JUMP_REACH = 2 ** -10

export interface Parity {
  /** `flat`: no sample is wrong, but they vary too little for that to show anything. */
  readonly verdict: 'matches' | 'differs' | 'flat' | 'miscounted'
  readonly passed: boolean
  /** Whether the error is within the tolerance of the whole range, which is all that a near-flat view can meet. */
  readonly meetsRange: boolean
  /** The greatest error, as a share of the span. */
  readonly error: number
  readonly worst?: { readonly point: number[]; readonly expected: number; readonly actual: number }
  /** Samples left out because they lie at a declared jump. */
  readonly atJumps: number
}

/** The reference's samples for one job, and the test of any others against them. */
export interface Judge {
  readonly expected: readonly number[]
  /** The width of the field's range or, if that has no limit, the size of the greatest sample. */
  readonly extent: number
  /** What float32 may lose on samples of this size, however little they vary. */
  readonly rounding: number
  /** The scale against which errors are measured. It is no more than the extent. */
  readonly span: number
  readonly isFlat: boolean
  measure(data: ArrayLike<number>): Parity
}

function scalesOf({ field, settings }: Job, expected: readonly number[]): Omit<Judge, 'measure'> {
  const finite = expected.filter(Number.isFinite)
  const [lowest, highest] = [Math.min, Math.max].map((pick) =>
    finite.reduce((a, b) => pick(a, b), finite[0] ?? 0),
  )
  const spread = highest - lowest
  const size = Math.max(-lowest, highest)
  const [low, high] = range(field, { params: settings.params, time: settings.time })
  const extent = Number.isFinite(high - low) ? high - low : size
  const rounding = Math.max(ROUNDING * size, LEAST_NORMAL)
  const span = Math.min(extent || LEAST_NORMAL, Math.max(SPREADS * spread, rounding / TOLERANCE))
  const isFlat = spread < LEAST_SPREAD * Math.max(TOLERANCE * span, rounding)
  return { expected, extent, rounding, span, isFlat }
}

export function judgeOf(job: Job): Judge {
  const { field, grid, settings } = job
  const sample = sampler(field as Field, settings)
  const referenceAt = (i: number, j: number): number =>
    sample(...(pointOf(grid, i, j) as [number, number]))
  const indexOf = (index: number): [number, number] => [
    index % grid.width,
    Math.floor(index / grid.width),
  ]
  const expected = Array.from({ length: grid.width * grid.height }, (_, index) =>
    referenceAt(...indexOf(index)),
  )
  const scales = scalesOf(job, expected)
  const { extent, span, isFlat } = scales
  const mayJump = [...nodesOf(field)].some(({ type }) => type.jumps)

  /** Returns a sample's error as a fraction of the span, less the unavoidable rounding to float32. */
  const errorOf = (actual: number, exact: number): number => {
    const excess = Math.abs(actual - exact) - Math.abs(Math.fround(exact) - exact)
    return excess <= 0 ? 0 : excess / span || Infinity
  }
  /** Detects a jump by the second difference, which is near zero on a smooth slope. */
  const isAtJump = (index: number, error: number): boolean => {
    const [i, j] = indexOf(index)
    const bend = (di: number, dj: number): number =>
      Math.abs(referenceAt(i + di, j + dj) + referenceAt(i - di, j - dj) - 2 * expected[index])
    return Math.max(bend(JUMP_REACH, 0), bend(0, JUMP_REACH)) > (error * span) / 2
  }

  function measure(data: ArrayLike<number>): Parity {
    if (data.length !== expected.length)
      return {
        verdict: 'miscounted',
        passed: false,
        meetsRange: false,
        error: Infinity,
        atJumps: 0,
      }
    let error = 0
    let worst: Parity['worst']
    let atJumps = 0
    for (const [index, exact] of expected.entries()) {
      const sampleError = errorOf(data[index], exact)
      const isExcusable = mayJump && atJumps + 1 <= MOST_AT_JUMPS * data.length
      if (sampleError > TOLERANCE && isExcusable && isAtJump(index, sampleError)) atJumps++
      else if (sampleError > error) {
        error = sampleError
        worst = { point: pointOf(grid, ...indexOf(index)), expected: exact, actual: data[index] }
      }
    }
    const verdict = error > TOLERANCE ? 'differs' : isFlat ? 'flat' : 'matches'
    const meetsRange = error * span <= TOLERANCE * Math.max(extent, span)
    return { verdict, passed: verdict === 'matches', meetsRange, error, worst, atJumps }
  }

  return { ...scales, measure }
}

export const measureParity = (job: Job, data: ArrayLike<number>): Parity =>
  judgeOf(job).measure(data)

export interface Trial {
  readonly name: string
  readonly bounds: Bounds
  readonly time: number
}

/** The places and times at which parity is promised, for a grid of `size` samples over `bounds`. */
export function trialsOver([x0, y0, x1, y1]: Bounds, size: number): Trial[] {
  const [width, height] = [x1 - x0, y1 - y0]
  const moved = (x: number, y: number): Bounds => [
    x0 + x * width,
    y0 + y * height,
    x1 + x * width,
    y1 + y * height,
  ]
  return [
    { name: 'at home', bounds: moved(0, 0), time: 0 },
    { name: 'at negative coordinates', bounds: moved(-7.31, -3.87), time: 1.7 },
    { name: '10^9 samples out', bounds: moved(1e9 / size + 0.31, -1e9 / size + 0.13), time: 1.7 },
    { name: 'after 30 days', bounds: moved(0.013, 0.007), time: 30 * 86400 + 0.37 },
  ]
}

/** Translates a field so that a trial sees what lies at `home`. For fields that are flat at the trial's bounds. */
export const movedTo = (field: Field, home: Bounds, { bounds }: Trial): Field =>
  translate(field, { x: home[0] - bounds[0], y: home[1] - bounds[1] })

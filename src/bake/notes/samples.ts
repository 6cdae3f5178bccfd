/** Notes on what a bake's samples turned out to be: flat, static, inexact, clipped, or crowded onto a few levels. */

import { ELEVATION_RANGES, type Format } from '../../formats/encoders.ts'
import type { Range } from '../../graph/view.ts'
import { type Job, pointOf } from '../job.ts'
import type { Part } from '../parts.ts'
import { type Probe, probeOf, spotOf } from '../probe.ts'
import { short } from './words.ts'

const PROBES = Array.from({ length: 128 }, (_, index) => index + 1)

function repeats(sample: Float32Array, rows: Float32Array, stride: number): boolean {
  for (let channel = 0; channel < sample.length; channel++)
    for (let at = channel; at < rows.length; at += stride)
      if (rows[at] !== sample[channel]) return false
  return true
}

/** Watches a job's rows go by. It keeps a few samples, and sees whether all are the same, in later jobs too. */
export class SampleWatch {
  readonly job: Job
  readonly kept: { readonly point: number[]; readonly value: Float32Array }[] = []
  /** The step that layer weights are rounded to, or 0 for any other output. */
  rounding = 0
  private areVectorsAlike = true
  private first?: Float32Array
  private rowsSeen = 0

  constructor(job: Job) {
    this.job = job
  }

  /** `part` says where its samples lie, if they are among others. */
  add(all: Float32Array, part?: Part): void {
    if (part?.weights) this.rounding = 1 / part.weights.top
    const { grid } = this.job
    const { width, height, channels } = grid
    const [rows, stride] = [all.subarray(part?.first), part?.stride ?? channels]
    this.first ??= rows.slice(0, channels)
    if (channels > 1) this.areVectorsAlike &&= repeats(this.first, rows, stride)
    for (const probe of this.rowsSeen < height ? PROBES : []) {
      const [i, j] = spotOf(grid, probe).map(Math.floor)
      const start = ((j - this.rowsSeen) * width + i) * stride
      if (start >= 0 && start < rows.length)
        this.kept.push({ point: pointOf(grid, i, j), value: rows.slice(start, start + channels) })
    }
    this.rowsSeen += all.length / width / stride
  }

  /** For scalars the extremes tell, which spares a pass over the samples. */
  isFlat({ min, max }: { min: number; max: number }): boolean {
    return this.job.grid.channels > 1 ? this.areVectorsAlike : min === max
  }
}

const referenceOver = (job: Job): Probe['valueAt'] => probeOf(job).valueAt

const gap = (a: ArrayLike<number>, b: number[]): number =>
  Math.hypot(...b.map((x, index) => x - a[index]))

/** The root mean square of the gap between two of the values. */
function usualGap(values: number[][]): number {
  const centre = values[0].map(
    (_, part) => mean(values.map((value) => value[part] - values[0][part])) + values[0][part],
  )
  return Math.sqrt(2 * mean(values.map((value) => gap(value, centre) ** 2)))
}

const mean = (values: number[]): number => values.reduce((a, b) => a + b) / values.length

/** Less than this is float64's rounding, or too faint to hold against float32. */
const LEAST_VARIATION = 1e-9

/** Whether the field varies anywhere in the bounds, between the samples too. */
function varies(job: Job): boolean {
  const valueAt = referenceOver(job)
  return (
    usualGap(PROBES.map((probe) => valueAt(pointOf(job.grid, ...spotOf(job.grid, probe))))) >
    LEAST_VARIATION
  )
}

function whyFlat(job: Job): string {
  const { grid, settings } = job
  if (varies(job))
    return `The field varies between the samples, which lie ${short(Math.abs(grid.stepX))} apart: gradient noise is 0 at whole coordinates, and a pattern repeats. Give smaller --bounds, or more samples.`
  if (settings.sampleSize && varies({ ...job, settings: { ...settings, sampleSize: undefined } }))
    return 'Every octave is finer than the samples, and has faded. Give smaller --bounds, or more samples.'
  return 'What is baked does not vary within these bounds. Check them, and the params.'
}

/** Of the usual gap between samples: about a level of an 8-bit picture. */
const MOST_ERROR = 2 ** -8

/** If float32 gets a quarter of the samples wrong, says how. Fewer may be at jumps. */
function float32Note({ job, kept, rounding }: SampleWatch): string | undefined {
  const valueAt = referenceOver(job)
  const exact = kept.map(({ point }) => valueAt(point))
  const spread = usualGap(exact)
  const areOff = (values: ArrayLike<number>[]): boolean =>
    values.filter((value, index) => gap(value, exact[index]) > MOST_ERROR * spread + rounding)
      .length >
    exact.length / 4
  if (!(spread > LEAST_VARIATION) || !areOff(kept.map(({ value }) => value))) return undefined
  return areOff(exact.map((value) => value.map(Math.fround)))
    ? `Precision is lost: the values lie near ${short(exact[0][0])} and differ by about ${short(spread, 2)}, and samples are float32. Subtract that offset in the graph, or bake a larger area.`
    : `The samples are inexact: part of this graph is computed in float32, which is too coarse near (${pointOf(
        job.grid,
        0,
        0,
      )
        .map((x) => short(x, 7))
        .join(', ')}) for samples ${short(Math.abs(job.grid.stepX))} apart. Use --engine reference.`
}

/** Of the usual gap between samples. One octave of noise reaches this at about two samples a cell. */
const MOST_NEIGHBOUR_GAP = 0.85

/** Whether a sample says next to nothing of its neighbour, one step of `[di, dj]` on. */
function isUndersampled(job: Job, [di, dj]: number[]): boolean {
  const { grid } = job
  const valueAt = referenceOver(job)
  const [here, near, next] = [0, 0.25, 1].map((steps) =>
    PROBES.map((probe) => {
      const [i, j] = spotOf(grid, probe)
      return valueAt(pointOf(grid, i + steps * di, j + steps * dj))
    }),
  )
  const neighbourGap = Math.sqrt(mean(here.map((value, index) => gap(value, next[index]) ** 2)))
  const level = here.filter((value, index) => gap(value, near[index]) === 0).length
  // White noise and checks with a whole cell to a sample are as they were meant.
  return neighbourGap > MOST_NEIGHBOUR_GAP * usualGap(here) && level < 0.65 * PROBES.length
}

/** With fewer samples, it is a look at some points and not a map. */
const LEAST_MAP = 16

export function samplingNotes(watch: SampleWatch, isFlat: boolean): string[] {
  const { job } = watch
  const { width, height, stepX, stepY } = job.grid
  if (width * height < LEAST_MAP) return []
  const inexact = float32Note(watch)
  if (inexact) return [inexact]
  if (isFlat) return [`The bake is flat: all its samples are the same. ${whyFlat(job)}`]
  const step =
    (width > 1 && isUndersampled(job, [1, 0]) && stepX) ||
    (height > 1 && isUndersampled(job, [0, 1]) && stepY)
  if (!step) return []
  return [
    `The bake is undersampled, and looks like static: its samples lie ${short(Math.abs(step))} apart, and its features are smaller. Give smaller --bounds, more samples or a lower frequency.`,
  ]
}

/** Of an integer file's range, or of 16 bits for the fixed levels of an elevation format. */
const LEAST_SHARE = 0.01

export interface Found {
  readonly min: number
  readonly max: number
  readonly clipped: number
  readonly isFlat: boolean
}

export function levelNotes(format: Format, [low, high]: Range, found: Found): string[] {
  const { min, max, clipped, isFlat } = found
  const isElevation = format in ELEVATION_RANGES
  if (clipped) {
    const remedy = isElevation
      ? `Lower --scale: ${format} holds no more.`
      : 'Widen --range to keep them.'
    return [
      `${clipped} samples lay beyond ${short(low, 6)} to ${short(high, 6)}, and were clipped. ${remedy}`,
    ]
  }
  if (isFlat) return []
  const share = (max - min) / (high - low)
  if (isElevation) {
    const steps = Math.round(share * 2 ** 24)
    const step = short((high - low) / 2 ** 24, 2)
    return steps < LEAST_SHARE * 2 ** 16
      ? [
          `The relief is ${short(max - min, 3)} m, which is ${steps} steps of ${step} m in ${format}. Give --scale, the metres in a unit, or a larger one.`,
        ]
      : []
  }
  if (!(share < LEAST_SHARE)) return []
  // Enough digits to tell the two ends apart, rounded outwards.
  const unit = 10 ** Math.floor(Math.log10(max - min) - 1)
  const ends = [Math.floor(min / unit), Math.ceil(max / unit)].map((end) => short(end * unit, 12))
  return [
    `The samples use ${short(100 * share, 2)}% of the range ${short(low, 6)} to ${short(high, 6)}, so most of their precision is lost. Give --range ${ends}.`,
  ]
}

/** Notes on what a bake's samples turned out to be: flat, static, clipped, or crowded onto a few levels. */
import { probeOver } from '../../bake/anchors.ts'
import { type Job, pointOf } from '../../bake/job.ts'
import { ELEVATION_RANGES, type Format } from '../../formats/create.ts'
import { compile } from '../../graph/lower.ts'
import type { Range } from '../../graph/view.ts'
import { referenceAt } from '../../threads/programs.ts'
import { short } from './words.ts'

/** Watches rows go by, until one sample differs from the first. */
export class Flatness {
  private readonly channels: number
  private first?: Float32Array
  isFlat = true

  constructor(channels: number) {
    this.channels = channels
  }

  add(rows: Float32Array): void {
    this.first ??= rows.slice(0, this.channels)
    const { first, channels } = this
    this.isFlat &&= rows.every((value, place) => isAlike(value, first[place % channels]))
  }
}

/** As near as float32's rounding leaves values that should be equal. */
const isAlike = (a: number, b: number): boolean => Math.abs(a - b) <= 2 ** -22 * Math.abs(b)

const PROBES = Array.from({ length: 128 }, (_, place) => place + 1)

function referenceOver({ field, settings }: Job): (point: number[]) => number[] {
  const { main, params } = compile(field, 2, settings)
  return referenceAt(main, params.inputs(settings))
}

/** Whether the field varies anywhere in the bounds, between the samples too. */
function varies(job: Job): boolean {
  const valueAt = probeOver(job.grid, referenceOver(job))
  const first = valueAt(1, 0)
  return PROBES.some((probe) => valueAt(probe, 0).some((x, place) => !isAlike(x, first[place])))
}

function whyFlat(job: Job): string {
  const { grid, settings } = job
  if (varies(job))
    return `The field varies between the samples, which lie ${short(Math.abs(grid.stepX))} apart: gradient noise is 0 at whole coordinates, and a pattern repeats. Give smaller --bounds or a larger --size.`
  if (settings.sampleSize && varies({ ...job, settings: { ...settings, sampleSize: undefined } }))
    return 'Every octave is finer than the samples, and has faded. Give smaller --bounds or a larger --size.'
  return 'The graph does not vary within these bounds. Check them, and its params.'
}

const squaredGap = (a: number[], b: number[]): number =>
  a.reduce((sum, x, place) => sum + (x - b[place]) ** 2, 0)

/** Of the gap between unrelated samples. One octave of noise reaches this at about two samples a cell. */
const MOST_NEIGHBOUR_GAP = 0.7

/** Whether a sample says next to nothing of its neighbour. */
function isUndersampled(job: Job): boolean {
  const { grid } = job
  const valueAt = referenceOver(job)
  const gaps = { unrelated: 0, neighbour: 0 }
  let [last, level] = [valueAt(pointOf(grid, 0.3, 0.3)), 0]
  for (const probe of PROBES) {
    const [i, j] = [
      ((probe * 0.7548776662) % 1) * grid.width,
      ((probe * 0.569840291) % 1) * grid.height,
    ]
    const [di, dj] = grid.height === 1 || (probe % 2 && grid.width > 1) ? [1, 0] : [0, 1]
    const along = (steps: number): number[] =>
      valueAt(pointOf(grid, i + steps * di, j + steps * dj))
    const here = along(0)
    gaps.unrelated += squaredGap(here, last)
    gaps.neighbour += squaredGap(here, along(1))
    if (squaredGap(here, along(0.25)) === 0) level++
    last = here
  }
  // White noise and checks with a whole cell to a sample are as they were meant.
  return gaps.neighbour > MOST_NEIGHBOUR_GAP * gaps.unrelated && level < 0.65 * PROBES.length
}

/** With fewer samples, it is a look at some points and not a map. */
const LEAST_MAP = 16

export function samplingNotes(job: Job, isFlat: boolean): string[] {
  const { width, height, stepX, stepY } = job.grid
  if (width * height < LEAST_MAP) return []
  if (isFlat) return [`The bake is flat: all its samples are the same. ${whyFlat(job)}`]
  if (!isUndersampled(job)) return []
  const step = short(Math.max(Math.abs(stepX), Math.abs(stepY)))
  return [
    `The bake is undersampled, and looks like static: its samples lie ${step} apart, and its features are smaller. Give smaller --bounds, a larger --size or a lower frequency.`,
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

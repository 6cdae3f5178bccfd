/**
 * Notes on what a bake's samples turned out to be: flat, like static, or inexact. A small chunk takes
 * less time than a hundred probes of the reference, so the samples that were kept are looked at
 * first, and the reference is asked in earnest only if they look wrong.
 */

import { type Grid, type Job, pointOf } from '../../jobs/job.ts'
import { ofWholeGrid, probeOf, spotOf } from '../../jobs/probe.ts'
import type { Outcome } from '../run/index.ts'
import { ALONG_X, ALONG_Y, HERE, type SampleWatch, WATCHED_SPOTS } from '../run/sample-watch.ts'
import { short } from './short-number.ts'

const PROBES = 128
/** Many chunks and tiles are all sea or all air, so a flat one gets few probes. */
const PROBES_OF_FLAT_PART = 4

/** Returns the reference's values at the first `count` probes, moved by so many samples along x and y. */
function probedValues(job: Job, count: number, [moveX, moveY] = [0, 0]): number[][] {
  const { valueAt } = probeOf(job)
  const values: number[][] = []
  for (let probe = 1; probe <= count; probe++) {
    const [i, j] = spotOf(job.grid, probe)
    values.push(valueAt(pointOf(job.grid, i + moveX, j + moveY)))
  }
  return values
}

/** Returns the Euclidean distance between two values. */
function gap(a: readonly number[], b: readonly number[]): number {
  let squares = 0
  for (let part = 0; part < b.length; part++) squares += (b[part] - a[part]) ** 2
  return Math.sqrt(squares)
}

const mean = (values: readonly number[]): number => values.reduce((a, b) => a + b) / values.length

/** Returns the root mean square of the gap between two of the values. */
function usualGap(values: readonly number[][]): number {
  const centre = values[0].map(
    (first, part) => first + mean(values.map((value) => value[part] - first)),
  )
  return Math.sqrt(2 * mean(values.map((value) => gap(value, centre) ** 2)))
}

/** Less than this is float64's rounding, or too faint to hold against float32. */
const LEAST_VARIATION = 1e-9

const sampleRemedy = ({ whole }: Job): string =>
  whole === 'endless' ? 'Give a smaller step' : 'Give smaller --bounds, or more samples'

/** `isPart` is set for one chunk or tile, which may be flat with nothing wrong. */
function flatNotes(job: Job, isPart: boolean): string[] {
  const { grid, settings } = job
  const varies = (tried: Job): boolean =>
    usualGap(probedValues(tried, isPart ? PROBES_OF_FLAT_PART : PROBES)) > LEAST_VARIATION
  const finding = 'The bake is flat: all its samples are the same.'
  if (varies(job))
    return [
      `${finding} The field varies between the samples, which lie ${short(Math.abs(grid.stepX))} apart: gradient noise is 0 at whole coordinates, and a pattern repeats. ${sampleRemedy(job)}.`,
    ]
  if (settings.sampleSize && varies({ ...job, settings: { ...settings, sampleSize: undefined } }))
    return [
      `${finding} Every octave is finer than the samples, and has faded. ${sampleRemedy(job)}.`,
    ]
  return isPart
    ? []
    : [`${finding} What is baked does not vary within these bounds. Check them, and the params.`]
}

/** The error that a sample may have, as a share of the usual gap between samples: about one level of an 8-bit picture. */
const MOST_ERROR = 2 ** -8

/** If this many samples in a row are right, the rest are not compared. A larger map can afford more. */
const trialSpots = ({ width, height }: Grid): number =>
  Math.min(WATCHED_SPOTS, 3 + Math.floor((width * height) / 2048))

/** Says if float32 gets over a quarter of the samples wrong. Fewer may be at jumps. */
function float32Notes(watch: SampleWatch): string[] {
  const { job, rounding } = watch
  const { valueAt } = probeOf(job)
  const exactAt = (spot: number): number[] => valueAt(watch.pointAt(spot))
  const trialError = MOST_ERROR * watch.meanGap(HERE, 1) + rounding
  const trials = trialSpots(job.grid)
  let matches = 0
  while (matches < trials && gap(watch.valueAt(matches), exactAt(matches)) <= trialError) matches++
  if (matches === trials) return []

  const exact = Array.from({ length: WATCHED_SPOTS }, (_, spot) => exactAt(spot))
  const spread = usualGap(exact)
  const areOff = (sampleAt: (spot: number) => number[]): boolean =>
    exact.filter((expected, spot) => gap(sampleAt(spot), expected) > MOST_ERROR * spread + rounding)
      .length >
    WATCHED_SPOTS / 4
  if (!(spread > LEAST_VARIATION) || !areOff((spot) => watch.valueAt(spot))) return []
  if (areOff((spot) => exact[spot].map(Math.fround)))
    return [
      `Precision is lost: the values lie near ${short(exact[0][0])} and differ by about ${short(spread, 2)}, and samples are float32. Subtract that offset in the graph, or bake a larger area.`,
    ]
  const corner = pointOf(job.grid, 0, 0).map((x) => short(x, 7))
  return [
    `The samples are inexact: part of this graph is computed in float32, which is too coarse near (${corner.join(', ')}) for samples ${short(Math.abs(job.grid.stepX))} apart. Use --engine reference.`,
  ]
}

/** The gap between neighbours that makes static, as a share of the usual gap. One octave of noise reaches it at about two samples a cell. */
const STATIC_GAP = 0.85
/**
 * The threshold for that share among the watched samples, above which the reference is probed. It is
 * lower, since they are few.
 */
const SUSPICIOUS_GAP = 0.55
/** A map of so many samples repays the reference's probes, which also see the smooth patterns that aliasing can make. */
const LARGE_MAP = 2 ** 20

/** Whether a sample says next to nothing about its neighbour, which lies `[alongX, alongY]` samples on. */
function isStatic(job: Job, [alongX, alongY]: readonly number[]): boolean {
  const [here, near, next] = [0, 0.25, 1].map((steps) =>
    probedValues(job, PROBES, [steps * alongX, steps * alongY]),
  )
  const neighbourGap = Math.sqrt(mean(here.map((value, index) => gap(value, next[index]) ** 2)))
  const onPlateaus = here.filter((value, index) => gap(value, near[index]) === 0).length
  // White noise, and a checkerboard with a whole cell to a sample, are as they were meant.
  return neighbourGap > STATIC_GAP * usualGap(here) && onPlateaus < 0.65 * PROBES
}

/** Returns the step along the first axis that is undersampled, or 0 if neither is. */
const undersampledStep = ofWholeGrid((job): number => {
  const { width, height, stepX, stepY } = job.grid
  if (width > 1 && isStatic(job, [1, 0])) return stepX
  return height > 1 && isStatic(job, [0, 1]) ? stepY : 0
})

function undersamplingNotes(watch: SampleWatch): string[] {
  const { job } = watch
  const neighbourGap = Math.max(watch.meanGap(ALONG_X), watch.meanGap(ALONG_Y))
  const isSuspicious = neighbourGap > SUSPICIOUS_GAP * watch.meanGap(HERE, 1)
  const isLarge = job.grid.width * job.grid.height >= LARGE_MAP
  const step = isSuspicious || isLarge ? undersampledStep(job) : 0
  if (!step) return []
  const remedy =
    job.whole === 'endless'
      ? 'Give a smaller step or a lower frequency.'
      : 'Give smaller --bounds, more samples or a lower frequency.'
  return [
    `The bake is undersampled, and looks like static: its samples lie ${short(Math.abs(step))} apart, and its features are smaller. ${remedy}`,
  ]
}

/** With fewer samples, a bake is a look at some points and not a map. */
const LEAST_MAP = 16

/** `isPart` is set for one chunk or tile of a larger grid. */
export function samplingNotes(watch: SampleWatch, isFlat: boolean, isPart: boolean): string[] {
  const { width, height } = watch.job.grid
  if (width * height < LEAST_MAP) return []
  const inexact = float32Notes(watch)
  if (inexact.length > 0) return inexact
  return isFlat ? flatNotes(watch.job, isPart) : undersamplingNotes(watch)
}

export const isFlat = (outcome: Outcome): boolean =>
  outcome.watch ? outcome.watch.isFlat(outcome) : outcome.min === outcome.max

/** Returns the notes on one output's samples, with `more` after them. Masks and normals are rough by nature, so only the lead is judged by how it is sampled. */
export function outcomeNotes(outcome: Outcome, more: readonly string[] = []): string[] {
  const { output, watch, min } = outcome
  const isPart = !!output.faces[0].whole
  if (watch) return [...samplingNotes(watch, isFlat(outcome), isPart), ...more]
  const isOddlyFlat = isFlat(outcome) && !isPart && !output.rounding?.isControl
  const notes = isOddlyFlat ? [`Every sample is ${short(min)}.`, ...more] : more
  return notes.map((note) => `${output.name}: ${note}`)
}

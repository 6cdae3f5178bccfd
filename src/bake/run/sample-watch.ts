/** Keeps a few of an output's samples as they go by, so that notes can be made of a bake that is never whole in memory. */
import { type Job, pointOf } from '../../jobs/job.ts'
import { sharesOfSpot } from '../../jobs/probe.ts'
import { sliceOf } from '../../jobs/slices.ts'
import type { Output } from '../plan/index.ts'

export const WATCHED_SPOTS = 32

const SHARES = Array.from({ length: WATCHED_SPOTS }, (_, spot) => sharesOfSpot(spot + 1))

/** At each spot, the watch keeps the sample there, and its neighbours along x and along y. */
export const HERE = 0
export const ALONG_X = 1
export const ALONG_Y = 2
const KEPT_AT_SPOT = 3

function repeats(sample: Float32Array, rows: Float32Array): boolean {
  for (let channel = 0; channel < sample.length; channel++)
    for (let index = channel; index < rows.length; index += sample.length)
      if (rows[index] !== sample[channel]) return false
  return true
}

export class SampleWatch {
  /** The map that the spots lie on: the first face, and of a volume the middle slice, since its ends are often flat. */
  readonly job: Job
  /** The step that the samples were rounded to on purpose. Only the weights of layers are. */
  readonly rounding: number
  /** The index of each kept sample in the whole output, counted row by row. */
  private readonly places: number[] = []
  private readonly values: number[]
  private samplesSeen = 0
  private firstSample?: Float32Array
  private areVectorsAlike = true

  constructor({ faces: [job], rounding }: Output) {
    const { width, height, channels } = job.grid
    const slice = (job.slices?.length ?? 0) >> 1
    this.job = sliceOf(job, slice)
    this.rounding = rounding ? 1 / rounding.top : 0
    for (const shares of SHARES) {
      const column = Math.floor(shares[0] * width)
      const row = Math.floor(shares[1] * height)
      const place = (slice * height + row) * width + column
      const stepX = column > 0 ? -1 : Math.min(1, width - 1)
      const stepY = row > 0 ? -1 : Math.min(1, height - 1)
      this.places.push(place, place + stepX, place + stepY * width)
    }
    this.values = new Array(this.places.length * channels).fill(Number.NaN)
  }

  /** Takes the output's next whole rows. */
  add(rows: Float32Array): void {
    const { places, values, samplesSeen } = this
    const { channels } = this.job.grid
    if (channels > 1) {
      this.firstSample ??= rows.slice(0, channels)
      this.areVectorsAlike &&= repeats(this.firstSample, rows)
    }
    for (let kept = 0; kept < places.length; kept++) {
      const start = (places[kept] - samplesSeen) * channels
      if (start < 0 || start >= rows.length) continue
      for (let channel = 0; channel < channels; channel++)
        values[kept * channels + channel] = rows[start + channel]
    }
    this.samplesSeen += rows.length / channels
  }

  pointAt(spot: number): number[] {
    const { grid } = this.job
    const place = this.places[KEPT_AT_SPOT * spot]
    return pointOf(grid, place % grid.width, Math.floor(place / grid.width) % grid.height)
  }

  /** Returns the sample at a spot. */
  valueAt(spot: number): number[] {
    const { channels } = this.job.grid
    const start = KEPT_AT_SPOT * spot * channels
    return this.values.slice(start, start + channels)
  }

  /**
   * Returns the RMS distance from each spot's sample to the one kept `shift` spots later. `which` is
   * `HERE`, `ALONG_X` or `ALONG_Y`.
   */
  meanGap(which: number, shift = 0): number {
    const { values } = this
    const { channels } = this.job.grid
    let sum = 0
    for (let spot = 0; spot < WATCHED_SPOTS; spot++) {
      const here = KEPT_AT_SPOT * spot * channels
      const there = (KEPT_AT_SPOT * ((spot + shift) % WATCHED_SPOTS) + which) * channels
      for (let channel = 0; channel < channels; channel++)
        sum += (values[here + channel] - values[there + channel]) ** 2
    }
    return Math.sqrt(sum / WATCHED_SPOTS)
  }

  /** Whether all the samples were the same. For scalars the extremes tell, which spares a pass over them. */
  isFlat({ min, max }: { min: number; max: number }): boolean {
    return this.job.grid.channels > 1 ? this.areVectorsAlike : min === max
  }
}

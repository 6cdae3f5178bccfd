/** Watches the samples of a bake go by. */

import { InputError } from '../compiler/errors.ts'
import type { Band } from './engine.ts'
import { extremes } from './extremes.ts'
import { type BakeOptions, type Job, pointOf } from './job.ts'
import { rowCount, sliceOf } from './slices.ts'
import { nonFiniteError } from './trace-non-finite.ts'

/** What a bake found. */
export interface BakeSummary {
  readonly width: number
  readonly height: number
  /** Numbers a sample: 1 for a scalar, 4 for a colour. */
  readonly channels: number
  /** The last samples lie on the far edges of the bounds, which `heightmap` and `image` heed. */
  readonly inclusive?: boolean
  /** The least and the greatest sample. */
  readonly min: number
  readonly max: number
}

export interface Heightmap extends BakeSummary {
  /** Row by row, from the row at y0, with the channels of a sample together. */
  readonly data: Float32Array
}

function refuseNonFinite({ firstRow, data }: Band, job: Job): never {
  const { width, height, channels } = job.grid
  const index = data.findIndex((value) => !Number.isFinite(value))
  const sample = Math.floor(index / channels)
  const row = firstRow + Math.floor(sample / width)
  const slice = Math.floor(row / height)
  const point = pointOf(job.grid, sample % width, row % height)
  const place = `(${point.join(', ')})${job.slices ? ` in layer ${slice}` : ''}`
  throw nonFiniteError(`The graph gives ${data[index]} at ${place}.`, sliceOf(job, slice), point)
}

/** Hands each band to `take`, reporting progress and heeding the signal. */
export async function forEachBand(
  bands: AsyncIterable<Band>,
  job: Job,
  { onProgress, signal }: Pick<BakeOptions, 'onProgress' | 'signal'>,
  take: (band: Band) => unknown,
): Promise<BakeSummary> {
  const { width, height, channels, inclusive } = job.grid
  let min = Infinity
  let max = -Infinity
  signal?.throwIfAborted()
  for await (const band of bands) {
    const [low, high] = band.extremes ?? extremes(band.data)
    if (!Number.isFinite(high - low)) refuseNonFinite(band, job)
    min = Math.min(min, low)
    max = Math.max(max, high)
    await take(band)
    onProgress?.((band.firstRow + band.data.length / width / channels) / rowCount(job))
    signal?.throwIfAborted()
  }
  return { width, height, channels, min, max, ...(inclusive && { inclusive }) }
}

/** Room for a whole grid: the caller's, if they give any. */
export function allocate(job: Job, given?: Float32Array): Float32Array {
  const { width, channels } = job.grid
  const height = rowCount(job)
  const length = width * height * channels
  if (given instanceof Float32Array && given.length === length) return given
  if (given !== undefined) {
    throw new InputError(`data must be a Float32Array of ${length} numbers.`)
  }
  try {
    return new Float32Array(length)
  } catch {
    throw new InputError(`${width}×${height} is too large for an array. Bake to a file.`)
  }
}

/** Gathers the bands of a job into one array. */
export async function gather(
  bands: AsyncIterable<Band>,
  job: Job,
  options: Pick<BakeOptions, 'onProgress' | 'signal'>,
  data: Float32Array,
): Promise<Heightmap> {
  const summary = await forEachBand(bands, job, options, (band) =>
    data.set(band.data, band.firstRow * job.grid.width * job.grid.channels),
  )
  return { ...summary, data }
}

/** Watches the samples of a bake go by. */
import { InputError } from '../compiler/errors.ts'
import { type BakeOptions, type Band, type Grid, pointOf } from './job.ts'

/** What a bake found. */
export interface BakeSummary {
  readonly width: number
  readonly height: number
  /** The least and the greatest sample. */
  readonly min: number
  readonly max: number
}

export interface Heightmap extends BakeSummary {
  /** Row by row, from the row at y0. */
  readonly data: Float32Array
}

/** Gives NaN for both if any sample is NaN. */
function extremes(data: Float32Array): [number, number] {
  let min = Infinity
  let max = -Infinity
  const whole = data.length - (data.length % 4)
  // Four at a time is twice as fast. The test nearly always passes, and NaN fails it.
  for (let place = 0; place < whole; place += 4) {
    const a = data[place]
    const b = data[place + 1]
    const c = data[place + 2]
    const d = data[place + 3]
    if (
      a >= min &&
      a <= max &&
      b >= min &&
      b <= max &&
      c >= min &&
      c <= max &&
      d >= min &&
      d <= max
    )
      continue
    min = Math.min(min, a, b, c, d)
    max = Math.max(max, a, b, c, d)
  }
  const rest = data.subarray(whole)
  return [Math.min(min, ...rest), Math.max(max, ...rest)]
}

function refuseNonFinite({ firstRow, data }: Band, grid: Grid): never {
  const place = data.findIndex((value) => !Number.isFinite(value))
  const [x, y] = pointOf(grid, place % grid.width, firstRow + Math.floor(place / grid.width))
  throw new InputError(
    `The graph gives ${data[place]} at (${x}, ${y}), which is no height. ` +
      'Look for a division by zero, or a value too large for float32.',
  )
}

/** Hands each band to `take`, reporting progress and heeding the signal. */
export async function tally(
  bands: AsyncIterable<Band>,
  grid: Grid,
  { onProgress, signal }: Pick<BakeOptions, 'onProgress' | 'signal'>,
  take: (band: Band) => unknown,
): Promise<BakeSummary> {
  const { width, height } = grid
  let min = Infinity
  let max = -Infinity
  signal?.throwIfAborted()
  for await (const band of bands) {
    const [low, high] = extremes(band.data)
    if (!Number.isFinite(high - low)) refuseNonFinite(band, grid)
    min = Math.min(min, low)
    max = Math.max(max, high)
    await take(band)
    onProgress?.((band.firstRow + band.data.length / width) / height)
    signal?.throwIfAborted()
  }
  return { width, height, min, max }
}

/** Room for a whole grid: the caller's, if they give any. */
export function allocate({ width, height }: Grid, given?: Float32Array): Float32Array {
  if (given instanceof Float32Array && given.length === width * height) return given
  if (given !== undefined) {
    throw new InputError(
      `data must be a Float32Array of ${width}×${height} = ${width * height} samples. Give one, or leave it out.`,
    )
  }
  try {
    return new Float32Array(width * height)
  } catch {
    throw new InputError(
      `${width}×${height} samples do not fit in one array. Bake to a file, or in parts.`,
    )
  }
}

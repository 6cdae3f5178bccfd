/** The rows of a job from the float64 reference, and when the cpu engine takes them so. */
import type { Band, Job } from '../../bake/job.ts'
import { referenceOf } from '../../compiler/reference.ts'
import { compile } from '../../graph/lower.ts'
import { twinOf } from '../../nodes/shared/float64/twins.ts'
import type { Pool } from '../pool.ts'
import { spacingOf } from '../simd/grids.ts'

/** With closer anchors, or more code, than these, float64 is done sooner than SIMD. */
const [LEAST_SPACING, MOST_CODE] = [8, 200_000]

/** In one go on the calling thread: a few milliseconds' worth. */
const BAND_WORK = 1e7

export const needsFloat64 = (job: Job): boolean =>
  spacingOf(job) < LEAST_SPACING || compile(job.field, 2, job.settings).cost.code > MOST_CODE

export type Rows = (firstRow: number, rows: number) => Float32Array<ArrayBuffer>

export function float64Rows({ field, grid, settings }: Job): Rows {
  const { main, params } = compile(field, 2, settings)
  const [inputs, valueAt] = [params.inputs(settings), referenceOf(main, twinOf)]
  const { width, channels, x0, y0, stepX, stepY, first } = grid
  return (firstRow, rows) => {
    const data = new Float32Array(rows * width * channels)
    for (let row = 0, place = 0; row < rows; row++) {
      const y = y0 + (first[1] + firstRow + row) * stepY
      for (let i = 0; i < width; i++, place += channels) {
        const value = valueAt(inputs, x0 + (first[0] + i) * stepX, y)
        if (typeof value === 'number') data[place] = value
        else data.set(value, place)
      }
    }
    return data
  }
}

/** On the calling thread, with the bits that the reference engine's threads give. */
export async function* float64Bands(pool: Pool, job: Job): AsyncGenerator<Band> {
  const { width, height } = job.grid
  const compute = float64Rows(job)
  const rows = Math.ceil(BAND_WORK / (width * (compile(job.field, 2, job.settings).cost.work + 1)))
  for (let firstRow = 0; firstRow < height; firstRow += rows) {
    yield { firstRow, data: compute(firstRow, Math.min(rows, height - firstRow)) }
    await pool.pause()
  }
}

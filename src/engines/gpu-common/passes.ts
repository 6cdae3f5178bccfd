/**
 * A shader outputs at most four numbers a sample. This bakes a job with more channels in stripes of
 * rows, with one pass over the stripe for every four channels.
 */

import { interned } from '../../graph/intern.ts'
import { spacingOf } from '../../jobs/anchor-spacing.ts'
import { channelRange } from '../../jobs/channels.ts'
import type { Band, Engine } from '../../jobs/engine.ts'
import type { Job } from '../../jobs/job.ts'

export const LANES = 4
/** The floats in a stripe. It is large because every pass of every stripe costs a change of program. */
const STRIPE_FLOATS = 2 ** 24

async function* wideBands(engine: Engine, job: Job, signal?: AbortSignal): AsyncGenerator<Band> {
  const { grid, whole = grid } = job
  const { width, height, channels } = grid
  const passes = Array.from({ length: Math.ceil(channels / LANES) }, (_, pass) => {
    const count = Math.min(LANES, channels - pass * LANES)
    return { count, field: interned(channelRange(job.field, pass * LANES, count)) }
  })
  const spacing = spacingOf(job)
  const stripeRows = Math.min(height, 4 * Math.ceil(STRIPE_FLOATS / (width * channels) / 4))
  const stripeData = new Float32Array(stripeRows * width * channels)
  for (let firstRow = 0; firstRow < height; firstRow += stripeRows) {
    const rows = Math.min(stripeRows, height - firstRow)
    const stripe = { ...grid, height: rows, first: [grid.first[0], grid.first[1] + firstRow] }
    for (const [pass, { field, count }] of passes.entries()) {
      const narrow = {
        ...job,
        field,
        whole,
        spacing,
        digests: undefined,
        grid: { ...stripe, channels: count },
      }
      let to = pass * LANES
      for await (const { data } of engine.bands(narrow, signal))
        for (let from = 0; from < data.length; to += channels)
          for (let lane = 0; lane < count; lane++) stripeData[to + lane] = data[from++]
    }
    yield { firstRow, data: stripeData.subarray(0, rows * width * channels) }
  }
}

export const inPasses = (engine: Engine): Engine => ({
  ...engine,
  bands: (job, signal, options) =>
    job.grid.channels > LANES ? wideBands(engine, job, signal) : engine.bands(job, signal, options),
})

/** A shader gives at most four numbers. This bakes a wider job four channels at a time, a stripe of rows after another. */

import { interned } from '../../graph/intern.ts'
import { spacingOf } from '../../jobs/anchor-spacing.ts'
import { channelRange } from '../../jobs/channels.ts'
import type { Band, Engine } from '../../jobs/engine.ts'
import type { Job } from '../../jobs/job.ts'

export const LANES = 4
/** In numbers. Each stripe costs a change of program for each pass. */
const STRIPE = 2 ** 24

async function* wideBands(engine: Engine, job: Job, signal?: AbortSignal): AsyncGenerator<Band> {
  const { grid, whole = grid } = job
  const { width, height, channels } = grid
  const passes = Array.from({ length: Math.ceil(channels / LANES) }, (_, pass) => {
    const count = Math.min(LANES, channels - pass * LANES)
    return { count, field: interned(channelRange(job.field, pass * LANES, count)) }
  })
  const spacing = spacingOf(job)
  const most = Math.min(height, 4 * Math.ceil(STRIPE / (width * channels) / 4))
  const room = new Float32Array(most * width * channels)
  for (let firstRow = 0; firstRow < height; firstRow += most) {
    const rows = Math.min(most, height - firstRow)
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
          for (let lane = 0; lane < count; lane++) room[to + lane] = data[from++]
    }
    yield { firstRow, data: room.subarray(0, rows * width * channels) }
  }
}

export const inPasses = (engine: Engine): Engine => ({
  ...engine,
  bands: (job, signal, options) =>
    job.grid.channels > LANES ? wideBands(engine, job, signal) : engine.bands(job, signal, options),
})

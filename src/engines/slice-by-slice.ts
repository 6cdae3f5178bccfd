/** Bakes a volume on an engine that knows only flat maps. */
import { spacingOf } from '../jobs/anchor-spacing.ts'
import type { Band } from '../jobs/engine.ts'
import type { Job } from '../jobs/job.ts'
import { sliceOf } from '../jobs/slices.ts'

async function* volumeBands(
  volume: Job,
  bandsOf: (flat: Job) => AsyncIterable<Band>,
): AsyncGenerator<Band> {
  const job = { ...volume, spacing: spacingOf(volume) }
  for (const index of volume.slices?.keys() ?? [])
    for await (const band of bandsOf(sliceOf(job, index)))
      yield { ...band, firstRow: index * job.grid.height + band.firstRow }
}

/** Returns the bands of any job, and hands `bandsOf` only flat ones. */
export const sliceBySlice = (
  job: Job,
  bandsOf: (flat: Job) => AsyncIterable<Band>,
): AsyncIterable<Band> => (job.slices ? volumeBands(job, bandsOf) : bandsOf(job))

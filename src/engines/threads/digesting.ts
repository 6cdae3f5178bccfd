/** Gives digests for an engine that makes none itself, by handing its rows to threads. */

import { digestRows, spareFor } from '../../jobs/digest.ts'
import type { Band, Engine } from '../../jobs/engine.ts'
import type { Job } from '../../jobs/job.ts'
import { rowCount } from '../../jobs/slices.ts'
import { createRunner, type DigestTask } from './digest-thread.ts'
import script from './digest-thread.ts?script'
import { Pool, type Threads } from './pool.ts'

/** Fewer numbers than this are digested before threads could start. */
export const FEW_NUMBERS = 2 ** 22

export const digestPool = (threads?: Threads): Pool<null, DigestTask> =>
  new Pool({ create: createRunner, script }, threads)

/** Gives a way to fill arrays of any length with the next samples of some bands. */
function readerOf(first: Band, rest: AsyncIterator<Band>): (into: Float32Array) => Promise<void> {
  let left = first.data
  return async (into) => {
    for (let filled = 0; filled < into.length; ) {
      if (left.length === 0) left = (await rest.next()).value.data
      const part = left.subarray(0, into.length - filled)
      into.set(part, filled)
      filled += part.length
      left = left.subarray(part.length)
    }
  }
}

export function digesting(engine: Engine, threads?: Threads): Engine {
  const pool = digestPool(threads)

  async function* withDigests(job: Job, signal?: AbortSignal): AsyncGenerator<Band> {
    const {
      digests = [],
      grid: { width, channels },
    } = job
    const height = rowCount(job)
    const source = engine.bands(job, signal)[Symbol.asyncIterator]()
    try {
      let next = await source.next()
      for (; !next.done && next.value.digests; next = await source.next()) yield next.value
      if (next.done) return
      const [top, rows] = [next.value.firstRow, digestRows(digests)]
      const work = {
        setup: null,
        count: Math.ceil((height - top) / rows),
        isSmall: width * height * channels < FEW_NUMBERS,
        fill: readerOf(next.value, source),
        taskAt(index: number) {
          const firstRow = top + index * rows
          const length = Math.min(rows, height - firstRow) * width * channels
          return { firstRow, digests, length, spare: spareFor(length, digests) }
        },
      }
      let index = 0
      for await (const done of pool.run(work, signal))
        yield { ...done, firstRow: top + rows * index++ }
      // An engine may have things to do after its last band.
      await source.next()
    } finally {
      await source.return?.()
    }
  }

  return {
    get renderer() {
      return engine.renderer
    },
    limits: engine.limits,
    bands: (job, signal, options) =>
      job.digests ? withDigests(job, signal) : engine.bands(job, signal, options),
    close() {
      pool.close()
      return engine.close()
    },
  }
}

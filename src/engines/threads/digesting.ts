/**
 * Adds digests (encoded rows, with their statistics) to an engine that makes none, by handing its rows
 * to threads.
 */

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

/** Returns a function that fills an array of any length with the next samples from a stream of bands. */
function readerOf(first: Band, rest: AsyncIterator<Band>): (into: Float32Array) => Promise<void> {
  let unread = first.data
  return async (into) => {
    for (let filled = 0; filled < into.length; ) {
      if (unread.length === 0) unread = (await rest.next()).value.data
      const part = unread.subarray(0, into.length - filled)
      into.set(part, filled)
      filled += part.length
      unread = unread.subarray(part.length)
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
      // Pass bands through for as long as the engine digests them itself.
      for (; !next.done && next.value.digests; next = await source.next()) yield next.value
      if (next.done) return
      const top = next.value.firstRow
      const rows = digestRows(digests)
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
      // Run the engine's iterator to its end, since it may have work to do after its last band.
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

/** The cpu engine: WebAssembly SIMD on a worker thread for each core. */
import { availableParallelism } from 'node:os'
import { Worker } from 'node:worker_threads'
import type { Engine } from '../../bake/job.ts'
import { compile } from '../../graph/lower.ts'
import { type Baker, type BakerOptions, bakerOn } from '../../threads/baker.ts'
import { simdBands, spacingOf } from '../../threads/grids.ts'
import { Pool, type StartThread } from '../../threads/pool.ts'

/** With closer anchors, or more code, than these, float64 is done sooner. */
const [LEAST_SPACING, MOST_CODE] = [8, 200_000]

const startThread: StartThread = (runner, inbox) => {
  const script = `const { parentPort } = require('node:worker_threads'), run = (${runner})()
    parentPort.on('message', (task) => parentPort.postMessage(run(task), [task.data.buffer]))`
  // The parent's flags, such as --input-type, can stop a worker from starting.
  const worker = new Worker(script, { eval: true, execArgv: [] })
  let busy = 0
  worker.on('error', (error) => inbox.fail(error))
  worker.on('message', (data) => {
    // An idle thread does not keep the process alive.
    if (--busy === 0) worker.unref()
    inbox.put(data)
  })
  return {
    postMessage(task, transfer) {
      if (busy++ === 0) worker.ref()
      worker.postMessage(task, transfer)
    },
    terminate: () => worker.terminate(),
  }
}

/** Bakes grids and samples lists of points on the CPU, with WebAssembly SIMD on worker threads. */
export const createBaker = (options: BakerOptions = {}): Baker =>
  bakerOn(startThread, availableParallelism(), options)

export function openCpu(): Engine {
  const pool = new Pool(availableParallelism(), startThread)
  let reference: Engine | undefined
  return {
    name: 'cpu',
    renderer: `WebAssembly SIMD on ${pool.size} CPU threads`,
    async *bands(job, signal) {
      const spacing = spacingOf(job)
      if (spacing >= LEAST_SPACING && compile(job.field, 2, job.settings).cost.code <= MOST_CODE)
        return yield* simdBands(pool, { ...job, spacing }, signal)
      reference ??= (await import('./reference.ts')).openReference()
      yield* reference.bands(job, signal)
    },
    async close() {
      pool.close()
      await reference?.close()
    },
  }
}

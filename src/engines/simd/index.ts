/** The cpu engine: WebAssembly SIMD on a worker thread for each core. */
import { availableParallelism } from 'node:os'
import { Worker } from 'node:worker_threads'
import type { Engine, Job } from '../../bake/job.ts'
import { Pool, type StartThread } from '../pool.ts'
import { needsFloat64 } from '../reference/rows.ts'
import { type Baker, type BakerOptions, bakerOn } from './baker.ts'
import { simdBands, spacingOf } from './grids.ts'

const SIMD = 'WebAssembly SIMD'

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

/** `first` is the job that it will begin with, so that its `renderer` is true from the start. */
export function openCpu(first?: Job): Engine {
  const pool = new Pool(availableParallelism(), startThread)
  const methodFor = (job?: Job): string => (job && needsFloat64(job) ? 'float64' : SIMD)
  const used = new Set<string>()
  let reference: Engine | undefined
  return {
    name: 'cpu',
    get renderer() {
      const methods = used.size > 0 ? [...used] : [methodFor(first)]
      return `${methods.join(' and ')} on up to ${pool.size} CPU threads`
    },
    async *bands(given, signal) {
      const job = { ...given, spacing: spacingOf(given) }
      const method = methodFor(job)
      used.add(method)
      if (method === SIMD) return yield* simdBands(pool, job, signal)
      reference ??= (await import('../reference/index.ts')).openReference()
      yield* reference.bands(job, signal)
    },
    async close() {
      pool.close()
      await reference?.close()
    },
  }
}

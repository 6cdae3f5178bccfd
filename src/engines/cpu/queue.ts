/** Keeps one cpu engine open for a series of bakes, and runs them one at a time. */
import { WorkersRefused } from '../threads/page-threads.ts'
import type { Threads } from '../threads/pool.ts'
import { type CpuEngine, type CpuRunners, openCpu } from './index.ts'

export interface CpuQueue {
  /** Runs `work` after all that was asked for before it. If the page refuses workers, it is run again without them. */
  run<T>(work: (engine: CpuEngine) => Promise<T>): Promise<T>
  /** Ends the threads. Later work starts them again. */
  close(): Promise<void>
}

export function cpuQueue(threads: Threads, runners: CpuRunners): CpuQueue {
  let engine = openCpu(threads, runners)
  let last: Promise<unknown> = Promise.resolve()
  return {
    run(work) {
      const result = last
        .then(() => work(engine))
        .catch(async (error) => {
          if (!(error instanceof WorkersRefused)) throw error
          // The calling thread computes identical samples.
          await engine.close()
          engine = openCpu({ ...threads, cores: 0 }, runners)
          return work(engine)
        })
      last = result.catch(() => {})
      return result
    },
    close: () => engine.close(),
  }
}

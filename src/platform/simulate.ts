/** Simulations in Node, with their sources sampled on every core. */
import { withThreads } from '../engines/pool.ts'
import { openReference } from '../engines/reference/index.ts'
import { THREADED_ROW_RUNNER } from '../engines/reference/threaded-runner.ts'
import { afterSimulating, type SimulationOptions } from '../engines/simulating.ts'
import type { Node } from '../graph/field.ts'
import { NODE_THREADS } from './threads.ts'

/** Runs `work` once the fields' simulations are made. */
export function withSimulations<
  Options extends SimulationOptions & { readonly threads?: number },
  T,
>(fields: readonly Node[], options: Options, work: (options: Options) => Promise<T>): Promise<T> {
  const threads = withThreads(NODE_THREADS, options.threads)
  const reference = openReference(threads, THREADED_ROW_RUNNER)
  return afterSimulating(fields, { threads, bands: reference.bands }, options, async (rest) => {
    await reference.close()
    return work(rest)
  }).finally(reference.close)
}

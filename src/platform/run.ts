/** Prepares what a plan needs in Node: first its simulations, and then an engine. */
import type { Plan } from '../bake/plan/index.ts'
import {
  type ChosenEngine,
  type EngineOptions,
  NODE_RUNNERS,
  withEngine,
} from '../engines/choose.ts'
import { openReference } from '../engines/reference/index.ts'
import { afterSimulating } from '../engines/simulating.ts'
import { withThreads } from '../engines/threads/pool.ts'
import type { Node } from '../graph/field.ts'
import type { Settings } from '../graph/inputs.ts'
import type { BakeControl } from '../jobs/engine.ts'
import { NODE } from './index.ts'

/** Runs `work` once the fields' simulations are made. Their sources are sampled on every core. */
export function withSimulations<T>(
  fields: readonly Node[],
  {
    params,
    threads: count,
    onProgress,
    signal,
  }: BakeControl & Pick<Settings, 'params'> & Pick<EngineOptions, 'threads'>,
  work: (control: BakeControl) => Promise<T>,
): Promise<T> {
  const threads = withThreads(NODE, count)
  const reference = openReference(threads, NODE_RUNNERS.float64)
  const simulator = { threads, bands: reference.bands }
  return afterSimulating(fields, simulator, { params, onProgress, signal }, async (control) => {
    await reference.close()
    return work(control)
  }).finally(reference.close)
}

/** Runs `use` on an engine that suits the plan, and closes the engine however that ends. */
export function withEngineFor<T>(
  { outputs, maps, params }: Plan,
  options: EngineOptions & BakeControl,
  use: (chosen: ChosenEngine, control: BakeControl) => Promise<T>,
): Promise<T> {
  const workload = { first: maps[0].jobs[0].job, count: maps.length * maps[0].jobs.length }
  const sources = outputs.map(({ source }) => source)
  return withSimulations(sources, { ...options, params }, (control) =>
    withEngine(NODE, options, workload, (chosen) => use(chosen, control)),
  )
}

/** Runs a graph's simulations ahead of their use, on threads, with progress and a way to stop. */

import { DEFAULT_BOUNDS } from '../graph/bounds.ts'
import type { Node } from '../graph/field.ts'
import type { Settings } from '../graph/inputs.ts'
import { programInputs } from '../graph/lower.ts'
import { checkSimulatedSamples } from '../graph/non-finite.ts'
import {
  knownResults,
  type Results,
  requestsFor,
  type Simulation,
  simulatedNodesOf,
  simulationsOf,
} from '../graph/simulations.ts'
import type { BakeControl, Engine } from '../jobs/engine.ts'
import { Inbox } from './threads/inbox.ts'
import { pause } from './threads/pause.ts'
import type { TaskResult, Threads } from './threads/pool.ts'

export type SimulationOptions = Pick<Settings, 'params'> & BakeControl

/** What does the work: threads, and an engine that computes in float64. */
export interface Simulator {
  readonly threads: Threads
  readonly bands: Engine['bands']
}

/** The rough fraction of a simulation's time that goes on sampling its inputs, for reporting progress. */
const SAMPLING_SHARE = 0.2
/** A grid with fewer points than this is simulated on the calling thread, sooner than a thread could start. */
const SMALL_GRID = 2 ** 15

async function sampleInputs(
  { samplings }: Simulation,
  { bands }: Simulator,
  { onProgress, signal }: SimulationOptions,
): Promise<Float32Array[]> {
  const samples = samplings.map(({ grid }) => new Float32Array(grid.width * grid.height))
  const total = samples.reduce((sum, { length }) => sum + length, 0)
  let done = 0
  for (const [index, { field, grid, params }] of samplings.entries()) {
    const job = {
      field,
      grid: { ...grid, first: [0, 0], channels: 1 },
      bounds: DEFAULT_BOUNDS,
      settings: { params },
    }
    for await (const { firstRow, data } of bands(job, signal)) {
      samples[index].set(data, firstRow * grid.width)
      done += data.length
      onProgress?.((SAMPLING_SHARE * done) / total)
      signal?.throwIfAborted()
    }
  }
  return samples
}

async function simulate(
  simulation: Simulation,
  simulator: Simulator,
  options: SimulationOptions,
): Promise<Results> {
  const { onProgress, signal } = options
  const samples = await sampleInputs(simulation, simulator, options)
  checkSimulatedSamples(simulation, samples)
  const requests = requestsFor(simulation, samples)
  const inbox = new Inbox<TaskResult>()
  const runsOnThisThread = simulator.threads.cores === 0 || simulation.length < SMALL_GRID
  const thread = runsOnThisThread
    ? undefined
    : simulator.threads.startThread(simulation.script, inbox)
  const runHere = simulation.createRunner()
  try {
    for (let step = requests.next(); ; ) {
      if (step.done) return step.value
      thread?.postMessage(step.value, [step.value.data.buffer])
      const reply = thread
        ? ((await inbox.take(signal)) as ReturnType<typeof runHere>)
        : runHere(step.value)
      onProgress?.(SAMPLING_SHARE + (1 - SAMPLING_SHARE) * reply.done)
      await pause()
      signal?.throwIfAborted()
      step = requests.next(reply)
    }
  } finally {
    thread?.terminate()
  }
}

/** Returns the simulations that these fields need and whose results are not cached, each once. */
export function pendingSimulations(
  fields: readonly Node[],
  params: SimulationOptions['params'],
): Simulation[] {
  const all = fields.flatMap((field) => {
    if (simulatedNodesOf(field).length === 0) return []
    // A bad param is refused before any long work.
    const inputs = programInputs(field)
    const declaredParams = Object.entries(params ?? {}).filter(([name]) =>
      inputs.list.some((param) => param.name === name),
    )
    inputs.inputs({ params: Object.fromEntries(declaredParams) })
    return simulationsOf(field, params)
  })
  return all.filter(
    (simulation, index) =>
      all.findIndex(({ key }) => key === simulation.key) === index && !knownResults(simulation),
  )
}

/** Runs the simulations in order. Their results stay cached for as long as the caller holds the returned array. */
export async function simulateAll(
  simulations: readonly Simulation[],
  simulator: Simulator,
  { onProgress, signal }: SimulationOptions,
): Promise<Results[]> {
  const results: Results[] = []
  for (const [index, simulation] of simulations.entries()) {
    signal?.throwIfAborted()
    const control = {
      signal,
      onProgress: (done: number) => onProgress?.((index + done) / simulations.length),
    }
    results.push(knownResults(simulation) ?? (await simulate(simulation, simulator, control)))
  }
  return results
}

/** Runs the simulations, and then `work`. If there are any, they take the first half of the progress. */
export async function afterSimulating<Options extends SimulationOptions, T>(
  fields: readonly Node[],
  simulator: Simulator,
  options: Options,
  work: (options: Options) => Promise<T>,
): Promise<T> {
  const pending = pendingSimulations(fields, options.params)
  if (pending.length === 0) return work(options)
  const { onProgress } = options
  const half = (first: number): Options =>
    onProgress
      ? { ...options, onProgress: (done: number) => onProgress(first + done / 2) }
      : options
  const results = await simulateAll(pending, simulator, half(0))
  // The closure keeps the results from being collected until the work ends.
  return work(half(0.5)).finally(() => results.splice(0))
}

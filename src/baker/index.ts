/** The baker: a cpu engine that a page or a program keeps open, for maps, chunks and scattered points. */

import { type ChunkOptions, planChunk } from '../bake/plan/chunk.ts'
import type { Plan } from '../bake/plan/index.ts'
import { planMap } from '../bake/plan/map.ts'
import {
  type BakeOptions,
  CONTROL_OPTIONS,
  checkOptions,
  type VolumeOptions,
} from '../bake/plan/options.ts'
import type { Bakeable } from '../bake/plan/selection.ts'
import {
  arraySinks,
  type BakeCall,
  type BakedArray,
  bakeArrays,
  underNames,
} from '../bake/run/arrays.ts'
import { isPlainObject } from '../base/checks.ts'
import type { CpuEngine, CpuRunners } from '../engines/cpu/index.ts'
import { type PointOptions, type Points, samplePoints } from '../engines/cpu/points.ts'
import { cpuQueue } from '../engines/cpu/queue.ts'
import { SIMD_RUNNER } from '../engines/cpu/tasks.ts'
import { ROW_RUNNER } from '../engines/reference/rows.ts'
import {
  afterSimulating,
  pendingSimulations,
  type SimulationOptions,
  simulateAll,
} from '../engines/simulating.ts'
import { pageThreads } from '../engines/threads/page-threads.ts'
import { pause } from '../engines/threads/pause.ts'
import { type Threads, withThreads } from '../engines/threads/pool.ts'
import { checkField } from '../graph/check-arguments.ts'
import type { Field, FieldKind } from '../graph/field.ts'
import { SETTINGS } from '../graph/inputs.ts'
import { programInputs } from '../graph/lower.ts'

export interface BakerOptions {
  /** The number of worker threads. Default: one for each core. With 0, the work is done on the calling thread. */
  readonly threads?: number
}

export interface Chunk extends BakedArray {
  /** The coordinates of the chunk's first sample. */
  readonly origin: readonly number[]
}

export interface Baker {
  /** Bakes a map or a volume. */
  bake: BakeCall<VolumeOptions, BakedArray>
  /** Bakes one chunk of an endless grid. Samples that it shares with its neighbours have the same bits. */
  bakeChunk: BakeCall<ChunkOptions, Chunk>
  /**
   * Evaluates a field at each point, and returns the values, or their components, in order. `points`
   * is `[[x, y], …]`, or flat: x, y, x, y and so on. Do not change `points` until the promise settles.
   */
  sample(field: Field<FieldKind>, points: Points, options?: PointOptions): Promise<Float32Array>
  /**
   * Runs the field's simulations, such as `erosion`, off this thread and caches the results, so that a
   * sampler, a snippet or a renderer need not wait for them.
   */
  prepare(field: Field<FieldKind>, options?: SimulationOptions): Promise<void>
  /** Stops the baker's threads. */
  dispose(): void
}

/**
 * Copies options, one level deep. Calls are queued, and meanwhile the caller may reuse the same params
 * and bounds for the next call.
 */
function snapshot<T extends object>(options: T): T {
  if (!isPlainObject(options)) return options
  const copy: Record<string, unknown> = { ...options }
  for (const key in copy) {
    const value = copy[key]
    if (Array.isArray(value)) copy[key] = value.slice()
    else if (value?.constructor === Object) copy[key] = { ...value }
  }
  return copy as T
}

/** Runs any simulations that the plan needs, and then bakes its outputs to arrays. */
async function bakePlan(
  engine: CpuEngine,
  plan: Plan,
  { data, onProgress, signal }: BakeOptions,
): Promise<BakedArray[]> {
  const sinks = arraySinks(plan, data)
  await pause()
  return afterSimulating(
    plan.outputs.map(({ source }) => source),
    engine.simulator,
    { params: plan.params, onProgress, signal },
    (control) => bakeArrays(plan, engine, sinks, control),
  )
}

/** Creates a baker on the given threads, which differ between Node and a page. */
export function bakerOn(threads: Threads, runners: CpuRunners, options: BakerOptions): Baker {
  checkOptions('createBaker', options, ['threads'])
  const queue = cpuQueue(withThreads(threads, options.threads), runners)
  /** Queues `use`, with a copy of the options as they are now. */
  function enqueue<O extends object, T>(
    callerOptions: O,
    use: (engine: CpuEngine, options: O) => Promise<T>,
  ): Promise<T> {
    const options = snapshot(callerOptions)
    return queue.run((engine) => use(engine, options))
  }

  const bake = (fields: Bakeable, callerOptions: VolumeOptions = {}): Promise<object> =>
    enqueue(callerOptions, async (engine, options) => {
      const plan = planMap(fields, options)
      return underNames(plan, await bakePlan(engine, plan, options))
    })

  const bakeChunk = (fields: Bakeable, callerOptions: ChunkOptions): Promise<object> =>
    enqueue(callerOptions, async (engine, options) => {
      const { plan, origin } = planChunk(fields, options)
      const arrays = await bakePlan(engine, plan, options)
      return underNames(
        plan,
        arrays.map((array) => Object.assign(array, { origin })),
      )
    })

  return {
    bake: bake as Baker['bake'],
    bakeChunk: bakeChunk as Baker['bakeChunk'],
    sample: (field, points, callerOptions = {}) =>
      enqueue(callerOptions, async ({ pool, simulator }, options) => {
        checkOptions('sample', options, [...SETTINGS, 'dimensions', 'signal'])
        const node = checkField('sample', field)
        return afterSimulating([node], simulator, options, () =>
          samplePoints(pool, node, points, options),
        )
      }),
    prepare: (field, callerOptions = {}) =>
      enqueue(callerOptions, async ({ simulator }, settings) => {
        checkOptions('prepare', settings, ['params', ...CONTROL_OPTIONS])
        const node = checkField('prepare', field)
        // This call only validates the params, before any slow simulation starts.
        programInputs(node).inputs(settings)
        await simulateAll(pendingSimulations([node], settings.params), simulator, settings)
      }),
    dispose: () => void queue.close(),
  }
}

/** Bakes grids and samples lists of points on the CPU, with WebAssembly SIMD in workers. */
export function createBaker(options: BakerOptions = {}): Baker {
  const threads = pageThreads()
  return bakerOn(
    threads,
    { simd: SIMD_RUNNER, float64: ROW_RUNNER },
    threads.cores ? options : { ...options, threads: 0 },
  )
}

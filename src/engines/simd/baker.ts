/** The SIMD engine, as pages and programs use it. */

import { type ChunkOptions, planChunk } from '../../bake/chunks.ts'
import { allocate, gather } from '../../bake/collect.ts'
import type { BakeOptions, Job } from '../../bake/job.ts'
import { planVolume, type Volume, type VolumeOptions } from '../../bake/volumes.ts'
import { type Field, type FieldKind, isNode } from '../../graph/field.ts'
import { programInputs } from '../../graph/lower.ts'
import { checkField, checkOptionNames, isPlainObject } from '../../graph/validate.ts'
import { pageThreads } from '../page-threads.ts'
import { pause } from '../pause.ts'
import { type Threads, withThreads } from '../pool.ts'
import { ROW_RUNNER } from '../reference/rows.ts'
import {
  afterSimulating,
  pendingSimulations,
  type SimulationOptions,
  simulateAll,
} from '../simulating.ts'
import type { CpuEngine, CpuRunners } from './index.ts'
import { type PointOptions, type Points, samplePoints } from './points.ts'
import { cpuQueue } from './queue.ts'
import { SIMD_RUNNER } from './tasks.ts'

export interface BakerOptions {
  /** Default: one for each core. With 0, the work is done on the calling thread. */
  readonly threads?: number
}

export interface Chunk extends Volume {
  /** The point of its first sample. */
  readonly origin: readonly number[]
}

export interface Baker {
  bake(field: Field<FieldKind>, options?: VolumeOptions): Promise<Volume>
  /** A piece of an endless grid. Samples that it shares with its neighbours have the same bits. */
  bakeChunk(field: Field<FieldKind>, options: ChunkOptions): Promise<Chunk>
  /** `points` is `[[x, y], …]`, or flat: x, y, x, y and so on. It gives a value, or its components, for each. Leave them unchanged until then. */
  sample(field: Field<FieldKind>, points: Points, options?: PointOptions): Promise<Float32Array>
  /** Runs the field's simulations, such as `erosion`, off this thread. Then a sampler, a snippet or a renderer has them at once. */
  prepare(field: Field<FieldKind>, options?: SimulationOptions): Promise<void>
  /** Ends its threads. */
  dispose(): void
}

/** Work waits its turn, and meanwhile the caller may use their params and bounds for the next. */
function snapshot<T extends object>(options: T): T {
  const copyOf = (value: unknown): unknown =>
    Array.isArray(value) ? [...value] : value?.constructor === Object ? { ...value } : value
  return isPlainObject(options)
    ? (Object.fromEntries(Object.entries(options).map(([key, value]) => [key, copyOf(value)])) as T)
    : options
}

export function bakerOn(threads: Threads, runners: CpuRunners, options: BakerOptions): Baker {
  checkOptionNames('createBaker', options, ['threads'])
  const queue = cpuQueue(withThreads(threads, options.threads), runners)
  function inTurn<O extends object, T>(
    given: O,
    use: (engine: CpuEngine, options: O) => Promise<T>,
  ): Promise<T> {
    const options = snapshot(given)
    return queue.run((engine) => use(engine, options))
  }

  /** What is no field, or no options, is left for `use` to refuse. */
  const whenSimulated = <O extends SimulationOptions, T>(
    field: unknown,
    given: O,
    use: (engine: CpuEngine, options: O) => Promise<T>,
  ): Promise<T> =>
    inTurn(given, (engine, options) =>
      isNode(field) && options
        ? afterSimulating([field], engine.simulator, options, (rest) => use(engine, rest))
        : use(engine, options),
    )

  async function bakeJob(engine: CpuEngine, job: Job, options: BakeOptions): Promise<Volume> {
    await pause()
    const data = allocate(job, options.data)
    const map = await gather(engine.bands(job, options.signal, { into: data }), job, options, data)
    return job.slices ? { ...map, layers: job.slices.length } : map
  }

  return {
    bake: (field, given = {}) =>
      whenSimulated(field, given, (engine, settings) =>
        bakeJob(engine, planVolume(field, settings), settings),
      ),
    bakeChunk: (field, given) =>
      whenSimulated(field, given, async (engine, settings) => {
        const chunk = planChunk(field, settings)
        return { ...(await bakeJob(engine, chunk.job, settings)), origin: chunk.origin }
      }),
    sample: (field, points, given = {}) =>
      whenSimulated(field, given, ({ pool }, settings) =>
        samplePoints(pool, field, points, settings),
      ),
    prepare: (field, given = {}) =>
      inTurn(given, async ({ simulator }, settings) => {
        checkOptionNames('prepare', settings, ['params', 'onProgress', 'signal'])
        const node = checkField('prepare', field)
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

/** The SIMD engine, as pages and programs use it. */

import { spacingOf } from '../../bake/anchor-spacing.ts'
import { type ChunkOptions, planChunk } from '../../bake/chunks.ts'
import { allocate, gather } from '../../bake/collect.ts'
import type { BakeOptions, Job } from '../../bake/job.ts'
import { planVolume, type Volume, type VolumeOptions } from '../../bake/volumes.ts'
import { allowGeneratedAverages } from '../../compiler/reference.ts'
import { type Field, type FieldKind, isNode } from '../../graph/field.ts'
import { programInputs } from '../../graph/inputs.ts'
import { checkField, checkOptionNames, isPlainObject } from '../../graph/validate.ts'
import { pageThreads, WorkersRefused } from '../page-threads.ts'
import { pause } from '../pause.ts'
import { Pool, type Threads, withThreads } from '../pool.ts'
import { ROW_RUNNER, referenceBands } from '../reference/rows.ts'
import {
  afterSimulating,
  pendingSimulations,
  type SimulationOptions,
  type Simulator,
  simulateAll,
} from '../simulating.ts'
import { needsFloat64, simdBands } from './grids.ts'
import { type PointOptions, type Points, samplePoints } from './points.ts'
import { simdPool } from './tasks.ts'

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

export function bakerOn(threads: Threads, options: BakerOptions): Baker {
  allowGeneratedAverages()
  checkOptionNames('createBaker', options, ['threads'])
  let pool = simdPool(withThreads(threads, options.threads))
  // A page's threads have no way to load the library, so float64 runs here.
  const float64 = new Pool(ROW_RUNNER)
  let last: Promise<unknown> = Promise.resolve()
  function inTurn<O extends object, T>(given: O, use: (options: O) => Promise<T>): Promise<T> {
    const options = snapshot(given)
    const work = (): Promise<T> => use(options)
    const result = last.then(work).catch((error) => {
      if (!(error instanceof WorkersRefused)) throw error
      // This thread gives the same bits.
      pool.close()
      pool = simdPool()
      return work()
    })
    last = result.catch(() => {})
    return result
  }

  const simulator = (): Simulator => ({
    threads: { ...threads, cores: pool.size },
    bands: (job, signal) => referenceBands(float64, job, signal),
  })

  /** What is no field, or no options, is left for `use` to refuse. */
  const whenSimulated = <O extends SimulationOptions, T>(
    field: unknown,
    given: O,
    use: (options: O) => Promise<T>,
  ): Promise<T> =>
    inTurn(given, (options) =>
      isNode(field) && options ? afterSimulating([field], simulator(), options, use) : use(options),
    )

  async function bakeJob(given: Job, options: BakeOptions): Promise<Volume> {
    await pause()
    const job = { ...given, spacing: spacingOf(given) }
    const data = allocate(job, options.data)
    const bands = needsFloat64(job)
      ? referenceBands(float64, job, options.signal)
      : simdBands(pool, job, options.signal, data)
    const map = await gather(bands, job, options, data)
    return job.slices ? { ...map, layers: job.slices.length } : map
  }

  return {
    bake: (field, given = {}) =>
      whenSimulated(field, given, (settings) => bakeJob(planVolume(field, settings), settings)),
    bakeChunk: (field, given) =>
      whenSimulated(field, given, async (settings) => {
        const chunk = planChunk(field, settings)
        return { ...(await bakeJob(chunk.job, settings)), origin: chunk.origin }
      }),
    sample: (field, points, given = {}) =>
      whenSimulated(field, given, (settings) => samplePoints(pool, field, points, settings)),
    prepare: (field, given = {}) =>
      inTurn(given, async (settings) => {
        checkOptionNames('prepare', settings, ['params', 'onProgress', 'signal'])
        const node = checkField('prepare', field)
        programInputs(node).inputs(settings)
        await simulateAll(pendingSimulations([node], settings.params), simulator(), settings)
      }),
    dispose() {
      pool.close()
      float64.close()
    },
  }
}

/** Bakes grids and samples lists of points on the CPU, with WebAssembly SIMD in workers. */
export function createBaker(options: BakerOptions = {}): Baker {
  const threads = pageThreads()
  return bakerOn(threads, threads.cores ? options : { ...options, threads: 0 })
}

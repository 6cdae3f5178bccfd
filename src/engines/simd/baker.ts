/** The SIMD engine, as pages and programs use it. */

import { spacingOf } from '../../bake/anchor-spacing.ts'
import { allocate, gather, type Heightmap } from '../../bake/collect.ts'
import { type BakeOptions, planJob } from '../../bake/job.ts'
import { tracingNonFinite } from '../../bake/trace-non-finite.ts'
import type { Field, FieldKind } from '../../graph/field.ts'
import { checkOptionNames } from '../../graph/validate.ts'
import { evaluateFast } from '../../nodes/shared/float64/twins.ts'
import { Pool, type Threads, withThreads } from '../pool.ts'
import { ROW_RUNNER, referenceBands } from '../reference/rows.ts'
import { needsFloat64, simdBands } from './grids.ts'
import { type PointOptions, samplePoints } from './points.ts'
import { simdPool } from './tasks.ts'

export interface BakerOptions {
  /** Default: one for each core. With 0, the work is done on the calling thread. */
  readonly threads?: number
}

export interface Baker {
  bake(field: Field<FieldKind>, options?: BakeOptions): Promise<Heightmap>
  /** `points` is flat: x, y, x, y and so on. It gives a value, or its components, for each. */
  sample(
    field: Field<FieldKind>,
    points: ArrayLike<number>,
    options?: PointOptions,
  ): Promise<Float32Array>
  /** Ends its threads. */
  dispose(): void
}

export function bakerOn(threads: Threads, options: BakerOptions): Baker {
  checkOptionNames('createBaker', options, ['threads'])
  const pool = simdPool(withThreads(threads, options.threads))
  // A page's threads have no way to load the library, so float64 runs here.
  const float64 = new Pool(ROW_RUNNER)
  let last: Promise<unknown> = Promise.resolve()
  function inTurn<T>(work: () => Promise<T>): Promise<T> {
    const result = last.then(work)
    last = result.catch(() => {})
    return result
  }
  return {
    bake: (field, settings = {}) =>
      inTurn(async () => {
        const planned = planJob(field, settings)
        const job = { ...planned, spacing: spacingOf(planned, evaluateFast) }
        const data = allocate(job.grid, settings.data)
        const bands = needsFloat64(job)
          ? referenceBands(float64, job, settings.signal)
          : simdBands(pool, job, settings.signal, data)
        return gather(bands, job.grid, settings, data).catch(tracingNonFinite(job))
      }),
    sample: (field, points, settings = {}) =>
      inTurn(() => samplePoints(pool, field, points, settings)),
    dispose() {
      pool.close()
      float64.close()
    },
  }
}

const startThread: Threads['startThread'] = (runner, inbox) => {
  const script = `const run = (${(runner as { text: string }).text})(); onmessage = ({ data }) => postMessage(run(data), [data.data.buffer])`
  const url = URL.createObjectURL(new Blob([script], { type: 'text/javascript' }))
  const worker = new Worker(url)
  URL.revokeObjectURL(url)
  worker.onmessage = ({ data }) => inbox.put(data)
  worker.onerror = ({ message }) =>
    inbox.fail(
      new Error(message ?? 'A worker could not start. Allow blob: workers, or ask for 0 threads.'),
    )
  return worker
}

/** Bakes grids and samples lists of points on the CPU, with WebAssembly SIMD in workers. */
export function createBaker(options: BakerOptions = {}): Baker {
  const hasWorkers = typeof Worker === 'function'
  return bakerOn(
    { cores: hasWorkers ? navigator.hardwareConcurrency : 0, startThread },
    hasWorkers ? options : { ...options, threads: 0 },
  )
}

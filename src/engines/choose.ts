/**
 * Lists the engines, and chooses one. An engine turns a job (one field on one grid) into bands (runs
 * of whole rows), behind the interface `Engine` of `jobs/engine.ts`.
 *
 * - `cpu/` runs WebAssembly SIMD, and `reference/` runs float64 JavaScript.
 * - `webgl/` (the engine named `gpu`) and `webgpu/` compute blocks of samples on a device.
 * - `gpu-common/` is what those two share: sizing draws, joining blocks, checking and retrying.
 * - `remote/` keeps a GPU in another process, so that a driver's crash does not end this one.
 * - `threads/` is the thread pool, which computes rows and encodes them.
 *
 * Beside this file, `platform` declares what engines need of the system, `cutting` cuts grids into
 * blocks, `slice-by-slice` cuts volumes into slices, `packed-job` serialises a job, `simulating` runs
 * simulations ahead of a bake, and `parity` measures samples against the reference.
 */

import { checkChoice } from '../base/checks.ts'
import { InputError } from '../base/errors.ts'
import { compile } from '../graph/lower.ts'
import type { Band, Engine } from '../jobs/engine.ts'
import type { Job } from '../jobs/job.ts'
import { rowCount } from '../jobs/slices.ts'
import { ENCODING_SIMD_RUNNER } from './cpu/encoding-runner.ts'
import { type CpuRunners, openCpu } from './cpu/index.ts'
import { DRIVERS } from './gpu-common/drivers.ts'
import { inPasses } from './gpu-common/passes.ts'
import { reasonToFallBack, recovering, restOf } from './gpu-common/recovering.ts'
import type { BrowserOptions, Platform } from './platform.ts'
import { openReference } from './reference/index.ts'
import { THREADED_ROW_RUNNER } from './reference/threaded-runner.ts'
import { openWebGL, openWebGPU } from './remote/index.ts'
import { sliceBySlice } from './slice-by-slice.ts'
import { digesting } from './threads/digesting.ts'
import { withThreads } from './threads/pool.ts'

interface EngineType {
  /**
   * Set for an engine on a GPU. A driver may fail or return wrong numbers, so such an engine is
   * spot-checked, and reopened after a failure.
   */
  readonly gpu?: {
    /** The process that holds the driver, as notes name it. */
    readonly process: string
    /** Starting the engine pays off for a bake that would take the CPU more than this many seconds. */
    readonly repaidAfter: number
  }
  open(platform: Platform, options: BrowserOptions, first?: Job): Engine | Promise<Engine>
}

/** In Node, where the size of the code matters little, threads do every kind of work. */
export const NODE_RUNNERS: CpuRunners = { simd: ENCODING_SIMD_RUNNER, float64: THREADED_ROW_RUNNER }

const ENGINE_TYPES = {
  webgpu: { gpu: { process: 'WebGPU process', repaidAfter: 2 }, open: openWebGPU },
  gpu: { gpu: { process: 'browser', repaidAfter: 4 }, open: openWebGL },
  cpu: { open: (platform, _, first) => openCpu(platform, NODE_RUNNERS, first) },
  reference: { open: (platform) => openReference(platform, NODE_RUNNERS.float64) },
} satisfies Record<string, EngineType>

export type EngineName = keyof typeof ENGINE_TYPES
export const ENGINES = ['auto', ...(Object.keys(ENGINE_TYPES) as EngineName[])] as const

export interface EngineOptions extends BrowserOptions {
  /** `auto`, the default, takes a hardware GPU for long bakes, by `webgpu` or else `gpu`, and otherwise `cpu`. No other falls back. */
  readonly engine?: (typeof ENGINES)[number]
  /**
   * How many threads compute and encode. Default: one for each core that the process may use. With 0,
   * the calling thread does all the work.
   */
  readonly threads?: number
  /** Called once the engine is chosen, and again if `auto` has to change it. `reason` says why it passed over another. */
  readonly onEngine?: (chosen: { engine: EngineName; renderer: string; reason?: string }) => void
  /** Called when a GPU's process or driver has failed, and the bake goes on in a new process. */
  readonly onRetry?: (reason: string, engine: EngineName) => void
}

export const ENGINE_OPTIONS = ['engine', 'threads', 'driver', 'browser', 'onEngine', 'onRetry']

/** Operations that one core does in a second, roughly. */
const CORE_RATE = 2e10

const typeOf = (name: EngineName): EngineType => ENGINE_TYPES[name]

export const hasDriver = (name: EngineName): boolean => !!typeOf(name)?.gpu

export const fallbackNote = (reason: string, engine: EngineName): string =>
  `${reason}\nBaking ${engine === 'gpu' ? 'in a browser' : 'on the CPU'} instead.`
export const retryNote = (reason: string, engine: EngineName): string =>
  `${reason} Starting another ${typeOf(engine).gpu?.process}.`

/** What an engine will be asked to do. */
export interface Workload {
  readonly first: Job
  /** The number of jobs, each about the size of `first`. */
  readonly count: number
}

/** The engines that `auto` tries, best first. */
function candidatesFor(
  platform: Platform,
  { browser }: EngineOptions,
  workload?: Workload,
): EngineName[] {
  if (!workload || !platform.mayHaveGpu()) return ['cpu']
  const { field, grid, settings } = workload.first
  const samples = workload.count * grid.width * rowCount(workload.first)
  const work = samples * compile(field, 2, settings).cost.work
  const seconds = work / CORE_RATE / Math.max(platform.cores, 1)
  const worthStarting = (['webgpu', 'gpu'] as const).filter(
    (name) => seconds > ENGINE_TYPES[name].gpu.repaidAfter,
  )
  // A caller who names a browser wants the GPU reached through it, so WebGPU is skipped.
  return [
    ...worthStarting.filter((name) => name === 'gpu' || (!browser && platform.hasDawn())),
    'cpu',
  ]
}

/** An open engine, with notes on each fallback from another engine and each restart. */
export interface ChosenEngine {
  /** The engine's name. Under `auto`, the name and the engine's renderer may change during a bake. */
  readonly name: EngineName
  readonly engine: Engine
  readonly notes: readonly string[]
}

async function choose(
  platform: Platform,
  options: EngineOptions,
  workload?: Workload,
): Promise<ChosenEngine> {
  const requested = checkChoice('engine', options.engine ?? 'auto', ENGINES)
  const driver = options.driver && checkChoice('driver', options.driver, DRIVERS)
  const notes: string[] = []
  const mayChoose = requested === 'auto' && !driver
  // Naming a driver under `auto` selects the `gpu` engine.
  const candidates = mayChoose
    ? candidatesFor(platform, options, workload)
    : [requested === 'auto' ? 'gpu' : requested]

  async function open(name: EngineName): Promise<Engine> {
    const type = typeOf(name)
    if (driver && !type.gpu)
      throw new InputError(
        `The ${name} engine has no driver. Leave out the driver, or use the gpu engine.`,
      )
    const settings: BrowserOptions = mayChoose ? { ...options, driver: 'hardware' } : options
    const start = async (): Promise<Engine> => type.open(platform, settings, workload?.first)
    function onRetry(reason: string): void {
      notes.push(retryNote(reason, name))
      options.onRetry?.(reason, name)
    }
    return type.gpu ? inPasses(recovering(await start(), start, onRetry)) : start()
  }

  /** Opens the best remaining candidate, and calls `onEngine`. `reasons` says why earlier ones failed. */
  async function openNext(reasons: string[]): Promise<{ name: EngineName; engine: Engine }> {
    const name = candidates.shift() as EngineName
    const engine = await open(name).catch((error: Error) => error)
    if (engine instanceof Error) {
      if (candidates.length === 0 || engine instanceof InputError || options.signal?.aborted)
        throw engine
      return openNext([...reasons, engine.message])
    }
    const reason = reasons.join('\n') || undefined
    if (reason) notes.push(fallbackNote(reason, name))
    try {
      options.onEngine?.({ engine: name, renderer: engine.renderer, reason })
    } catch (error) {
      await engine.close()
      throw error
    }
    return { name, engine }
  }

  let current = await openNext([])

  /** Yields a job's bands. If the engine gives up, the next candidate resumes at the first missing row. */
  async function* withFallback(job: Job, signal?: AbortSignal): AsyncGenerator<Band> {
    for (let done = 0; ; ) {
      try {
        // When resuming a job, ask for plain rows: `digesting` made the earlier digests, and must make
        // the rest.
        const rest = done > 0 ? { ...restOf(job, done), digests: undefined } : job
        for await (const band of current.engine.bands(rest, signal)) {
          yield { ...band, firstRow: done }
          done += band.data.length / job.grid.width / job.grid.channels
        }
        return
      } catch (error) {
        const reason = reasonToFallBack(error, current.engine.renderer)
        if (!reason || candidates.length === 0) throw error
        current = await openNext([reason])
      }
    }
  }

  const engine: Engine = {
    get renderer() {
      return current.engine.renderer
    },
    limits: current.engine.limits,
    bands: (job, signal, options) =>
      hasDriver(current.name)
        ? sliceBySlice(job, (flat) => withFallback(flat, signal))
        : current.engine.bands(job, signal, options),
    close: () => current.engine.close(),
  }
  return {
    get name() {
      return current.name
    },
    engine: digesting(engine, platform),
    notes,
  }
}

/** Runs `use` on an engine that suits the workload, and closes it however that ends. */
export async function withEngine<T>(
  platform: Platform,
  options: EngineOptions,
  workload: Workload | undefined,
  use: (chosen: ChosenEngine) => Promise<T>,
): Promise<T> {
  options.signal?.throwIfAborted()
  const chosen = await choose(withThreads(platform, options.threads), options, workload)
  try {
    return await use(chosen)
  } finally {
    await chosen.engine.close()
  }
}

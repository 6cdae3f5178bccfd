import { availableParallelism } from 'node:os'
import type { Engine, Job } from '../bake/job.ts'
import { InputError } from '../compiler/errors.ts'
import { compile } from '../graph/lower.ts'
import { checkChoice } from '../graph/validate.ts'
import { DRIVERS, mayHaveGpu } from '../platform/browser/drivers.ts'
import type { BrowserOptions } from '../platform/browser/launch.ts'
import { recovering } from './recovering.ts'
import { openCpu } from './simd/index.ts'

export const ENGINES = ['auto', 'gpu', 'cpu', 'reference'] as const

export interface EngineOptions extends BrowserOptions {
  /** `gpu` fails rather than fall back. `auto`, the default, takes a hardware GPU for long bakes, and otherwise `cpu`. */
  readonly engine?: (typeof ENGINES)[number]
  /** Called once the engine is chosen. `reason` says why `auto` did without a GPU. */
  readonly onEngine?: (chosen: {
    engine: Engine['name']
    renderer: string
    reason?: string
  }) => void
  /** Called when the browser or its driver has failed, and the bake goes on in a new one. */
  readonly onRetry?: (reason: string) => void
}

export const ENGINE_OPTIONS = ['engine', 'driver', 'browser', 'onEngine', 'onRetry']

/** Operations that one core does in a second, roughly, and the seconds that make a browser worth its start. */
const [CORE_RATE, LONG_BAKE] = [2e10, 4]

async function choose(
  options: EngineOptions,
  work: number,
  first?: Job,
): Promise<{ engine: Engine; reason?: string }> {
  const name = checkChoice('engine', options.engine ?? 'auto', ENGINES)
  const driver = options.driver && checkChoice('driver', options.driver, DRIVERS)
  if (driver && (name === 'cpu' || name === 'reference'))
    throw new InputError(
      `The ${name} engine has no driver. Leave out the driver, or use the gpu engine.`,
    )
  if (name === 'reference')
    return { engine: (await import('./reference/index.ts')).openReference() }
  // To name a driver is to ask for the GPU.
  const insists = name === 'gpu' || driver
  const repays =
    name === 'auto' && mayHaveGpu() && work / CORE_RATE / availableParallelism() > LONG_BAKE
  if (!insists && !repays) return { engine: openCpu(first) }
  try {
    const { openGpu } = await import('./webgl/index.ts')
    const open = (): Promise<Engine> =>
      openGpu(insists ? options : { ...options, driver: 'hardware' })
    return { engine: recovering(await open(), open, options.onRetry) }
  } catch (error) {
    if (insists || error instanceof InputError || options.signal?.aborted) throw error
    return { engine: openCpu(first), reason: (error as Error).message }
  }
}

/** The operations in a job. */
export const workOf = ({ field, grid, settings }: Job): number =>
  grid.width * grid.height * compile(field, 2, settings).cost.work

/** Runs `use` on an engine that suits so many operations, and closes it however that ends. `first` is the first job. */
export async function withEngine<T>(
  options: EngineOptions,
  work: number,
  use: (engine: Engine) => Promise<T>,
  first?: Job,
): Promise<T> {
  options.signal?.throwIfAborted()
  const { engine, reason } = await choose(options, work, first)
  try {
    options.onEngine?.({ engine: engine.name, renderer: engine.renderer, reason })
    return await use(engine)
  } finally {
    await engine.close()
  }
}

export const fallbackNote = (reason: string): string => `${reason}\nBaking on the CPU instead.`
export const retryNote = (reason: string): string => `${reason} Starting another browser.`

/** The same options, but what the engine has to say also goes into `notes`. */
export const noting = (options: EngineOptions, notes: string[]): EngineOptions => ({
  ...options,
  onEngine(chosen) {
    if (chosen.reason) notes.push(fallbackNote(chosen.reason))
    options.onEngine?.(chosen)
  },
  onRetry(reason) {
    notes.push(retryNote(reason))
    options.onRetry?.(reason)
  },
})

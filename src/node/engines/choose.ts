import type { Engine } from '../../bake/job.ts'
import { InputError } from '../../compiler/errors.ts'
import { checkChoice } from '../../graph/validate.ts'
import { DRIVERS } from '../browser/drivers.ts'
import type { BrowserOptions } from '../browser/launch.ts'
import { openThreads } from './threads.ts'

export const ENGINES = ['auto', 'gpu', 'cpu', 'reference'] as const

export interface EngineOptions extends BrowserOptions {
  /** `gpu` fails rather than fall back. `auto`, the default, takes the fastest that works. */
  readonly engine?: (typeof ENGINES)[number]
  /** Called once the engine is chosen. `reason` says why `auto` did without a GPU. */
  readonly onEngine?: (chosen: {
    engine: Engine['name']
    renderer: string
    reason?: string
  }) => void
}

export const ENGINE_OPTIONS = ['engine', 'driver', 'browser', 'onEngine']

async function choose(options: EngineOptions): Promise<{ engine: Engine; reason?: string }> {
  const name = checkChoice('engine', options.engine ?? 'auto', ENGINES)
  const driver = options.driver && checkChoice('driver', options.driver, DRIVERS)
  if (name === 'cpu' || name === 'reference') {
    if (driver)
      throw new InputError(
        `The ${name} engine has no driver. Leave out the driver, or use the gpu engine.`,
      )
    return { engine: openThreads(name) }
  }
  try {
    const { openGpu } = await import('./gpu.ts')
    return { engine: await openGpu(options) }
  } catch (error) {
    // To name a driver is to ask for the GPU.
    if (name === 'gpu' || driver || error instanceof InputError || options.signal?.aborted)
      throw error
    return { engine: openThreads('cpu'), reason: (error as Error).message }
  }
}

/** Runs `work` on an engine, and closes it however that ends. */
export async function withEngine<T>(
  options: EngineOptions,
  work: (engine: Engine) => Promise<T>,
): Promise<T> {
  options.signal?.throwIfAborted()
  const { engine, reason } = await choose(options)
  try {
    options.onEngine?.({ engine: engine.name, renderer: engine.renderer, reason })
    return await work(engine)
  } finally {
    await engine.close()
  }
}

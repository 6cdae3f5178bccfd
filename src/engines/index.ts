/**
 * An engine turns a job into bands of samples. Each is a folder here, behind the interface `Engine`,
 * and is handed the system's threads and browsers as a `Platform`. They share the files beside this
 * one: where anchors sit, how a grid is cut, how long a draw may take, and the pool of threads.
 * This file lists them, and chooses one.
 */

import type { Engine } from '../bake/engine.ts'
import type { Job } from '../bake/job.ts'
import { InputError } from '../compiler/errors.ts'
import { compile } from '../graph/lower.ts'
import { checkChoice } from '../graph/validate.ts'
import { digesting } from './digesting.ts'
import { DRIVERS } from './drivers.ts'
import type { BrowserOptions, Platform } from './platform.ts'
import { withThreads } from './pool.ts'
import { recovering } from './recovering.ts'
import { openReference } from './reference/index.ts'
import { openWebGL } from './remote/index.ts'
import { openSimd } from './simd/index.ts'

interface EngineType {
  /** It runs on a GPU's driver, which may fail or give wrong numbers, so it is checked and reopened. */
  readonly hasDriver?: boolean
  open(platform: Platform, options: BrowserOptions, first?: Job): Engine | Promise<Engine>
}

const ENGINE_TYPES = {
  gpu: { hasDriver: true, open: openWebGL },
  cpu: { open: (platform, _, first) => openSimd(platform, first) },
  reference: { open: openReference },
} satisfies Record<string, EngineType>

export type EngineName = keyof typeof ENGINE_TYPES
export const ENGINES = ['auto', ...(Object.keys(ENGINE_TYPES) as EngineName[])] as const

export interface EngineOptions extends BrowserOptions {
  /** `gpu` fails rather than fall back. `auto`, the default, takes a hardware GPU for long bakes, and otherwise `cpu`. */
  readonly engine?: (typeof ENGINES)[number]
  /** How many threads compute and encode. Default: one for each core that the process may use. With 0, the calling thread does. */
  readonly threads?: number
  /** Called once the engine is chosen. `reason` says why `auto` did without a GPU. */
  readonly onEngine?: (chosen: { engine: EngineName; renderer: string; reason?: string }) => void
  /** Called when the browser or its driver has failed, and the bake goes on in a new one. */
  readonly onRetry?: (reason: string) => void
}

export const ENGINE_OPTIONS = ['engine', 'threads', 'driver', 'browser', 'onEngine', 'onRetry']

/** Operations that one core does in a second, roughly, and the seconds that make a browser worth its start. */
const [CORE_RATE, LONG_BAKE] = [2e10, 4]

export const fallbackNote = (reason: string): string => `${reason}\nBaking on the CPU instead.`
export const retryNote = (reason: string): string => `${reason} Starting another browser.`

/** What an engine will be asked to do. */
export interface Workload {
  readonly first: Job
  /** How many jobs of that size. */
  readonly count: number
}

function repaysGpu(platform: Platform, { first, count }: Workload): boolean {
  const { field, grid, settings } = first
  const work = count * grid.width * grid.height * compile(field, 2, settings).cost.work
  return platform.mayHaveGpu() && work / CORE_RATE / Math.max(platform.cores, 1) > LONG_BAKE
}

/** An open engine, and what it has to say: why it stands in for another, and each time that it began again. */
export interface ChosenEngine {
  readonly name: EngineName
  readonly engine: Engine
  readonly notes: readonly string[]
}

async function choose(
  platform: Platform,
  options: EngineOptions,
  workload?: Workload,
): Promise<ChosenEngine> {
  const asked = checkChoice('engine', options.engine ?? 'auto', ENGINES)
  const driver = options.driver && checkChoice('driver', options.driver, DRIVERS)
  const notes: string[] = []
  function onRetry(reason: string): void {
    notes.push(retryNote(reason))
    options.onRetry?.(reason)
  }

  async function open(name: EngineName, settings: BrowserOptions): Promise<Engine> {
    const type: EngineType = ENGINE_TYPES[name]
    if (driver && !type.hasDriver)
      throw new InputError(
        `The ${name} engine has no driver. Leave out the driver, or use the gpu engine.`,
      )
    const start = async (): Promise<Engine> => type.open(platform, settings, workload?.first)
    const engine = await start()
    return digesting(type.hasDriver ? recovering(engine, start, onRetry) : engine, platform)
  }

  async function announce(
    name: EngineName,
    engine: Engine,
    reason?: string,
  ): Promise<ChosenEngine> {
    if (reason) notes.push(fallbackNote(reason))
    try {
      options.onEngine?.({ engine: name, renderer: engine.renderer, reason })
    } catch (error) {
      await engine.close()
      throw error
    }
    return { name, engine, notes }
  }

  // To name a driver is to ask for the GPU.
  const name = asked !== 'auto' ? asked : driver ? 'gpu' : 'cpu'
  if (asked !== 'auto' || driver || !workload || !repaysGpu(platform, workload))
    return announce(name, await open(name, options))
  const gpu = await open('gpu', { ...options, driver: 'hardware' }).catch((error: Error) => error)
  if (!(gpu instanceof Error)) return announce('gpu', gpu)
  if (gpu instanceof InputError || options.signal?.aborted) throw gpu
  return announce(name, await open(name, options), gpu.message)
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

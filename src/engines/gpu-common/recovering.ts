/**
 * Keeps a bake going when a GPU's process dies, its device is lost, or its driver gives wrong numbers.
 * An error that would only recur, such as a shader that does not link, is not retried.
 */

import { InputError } from '../../base/errors.ts'
import { spacingOf } from '../../jobs/anchor-spacing.ts'
import type { Engine } from '../../jobs/engine.ts'
import type { Job } from '../../jobs/job.ts'
import { DeviceRefused } from './device-errors.ts'
import { spotChecker } from './spot-check.ts'

/** How many times one job is tried before the engine gives up. */
const MOST_ATTEMPTS = 4

const REMEDY = 'Use --engine cpu, or another --driver.'

class GpuFailed extends Error {
  declare readonly cause: Error
}

/** Why a GPU engine gave up, for the note that announces the next. Undefined if another engine is no remedy. */
export function reasonToFallBack(error: unknown, renderer: string): string | undefined {
  // The input may be wrong only for a shader. If it is wrong for every engine, the last one says so.
  if (error instanceof InputError) return `${renderer} cannot bake this graph. ${error.message}`
  if (!(error instanceof GpuFailed)) return undefined
  const verdict = error.cause instanceof DeviceRefused ? 'cannot bake this graph' : 'kept failing'
  return `${renderer} ${verdict}. ${error.cause.message}`
}

/**
 * Returns a job for the rows from `done` on. It keeps the whole grid's anchors, so its samples are bit
 * for bit the same.
 */
export function restOf(job: Job, done: number): Job {
  const { grid, whole = grid } = job
  const first = [grid.first[0], grid.first[1] + done]
  const spacing = spacingOf(job)
  return { ...job, whole, spacing, grid: { ...grid, height: grid.height - done, first } }
}

/**
 * Wraps a GPU engine so that it resumes a job after a failure. `reopen` must return an engine with the
 * same renderer, since another's last bits may differ.
 */
export function recovering(
  first: Engine,
  reopen: () => Promise<Engine>,
  onRetry?: (reason: string) => void,
): Engine {
  const { renderer, limits } = first
  let engine: Engine | undefined = first

  async function close(): Promise<void> {
    await engine?.close()
    engine = undefined
  }

  return {
    renderer,
    limits,
    close,
    async *bands(job, signal) {
      const { grid } = job
      const faultIn = spotChecker(job)
      for (let done = 0, attempt = 1; done < grid.height; attempt++) {
        try {
          engine ??= await reopen()
          if (engine.renderer !== renderer) throw new Error(`It came back as ${engine.renderer}.`)
          for await (const received of engine.bands(restOf(job, done), signal)) {
            const band = { ...received, firstRow: done }
            const fault = faultIn(band)
            if (fault) throw new Error(fault)
            yield band
            done += band.data.length / grid.width / grid.channels
          }
        } catch (error) {
          await close()
          signal?.throwIfAborted()
          if (error instanceof InputError) throw error
          const reason = (error as Error).message
          if (error instanceof DeviceRefused)
            throw new GpuFailed(`${reason}\n${REMEDY}`, { cause: error })
          if (attempt === MOST_ATTEMPTS)
            throw new GpuFailed(`The GPU failed ${attempt} times. ${reason} ${REMEDY}`, {
              cause: error,
            })
          onRetry?.(reason)
        }
      }
    },
  }
}

/** Keeps a bake going when the browser dies, the context is lost, or the driver gives wrong numbers. */

import { spacingOf } from '../bake/anchor-spacing.ts'
import type { Engine } from '../bake/engine.ts'
import { evaluateFast } from '../nodes/shared/float64/twins.ts'
import { spotChecker } from './spot-check.ts'

/** For one job. */
const MOST_ATTEMPTS = 4

/** `reopen` must give the same renderer, since another's last bits may differ. */
export function recovering(
  first: Engine,
  reopen: () => Promise<Engine>,
  onRetry?: (reason: string) => void,
): Engine {
  const { renderer } = first
  let engine: Engine | undefined = first

  async function close(): Promise<void> {
    await engine?.close()
    engine = undefined
  }

  return {
    renderer,
    close,
    async *bands(job, signal) {
      const { grid } = job
      // With the whole grid's anchors, the rest of it has the bits that it would have had.
      const [spacing, faultIn] = [spacingOf(job, evaluateFast), spotChecker(job)]
      for (let done = 0, attempt = 1; done < grid.height; attempt++) {
        const rest = {
          ...grid,
          height: grid.height - done,
          first: [grid.first[0], grid.first[1] + done],
        }
        try {
          engine ??= await reopen()
          if (engine.renderer !== renderer)
            throw new Error(`The browser came back with ${engine.renderer}.`)
          for await (const { data } of engine.bands({ ...job, grid: rest, spacing }, signal)) {
            const band = { firstRow: done, data }
            const fault = faultIn(band)
            if (fault) throw new Error(fault)
            yield band
            done += data.length / grid.width / grid.channels
          }
        } catch (error) {
          await close()
          signal?.throwIfAborted()
          const reason = (error as Error).message
          if (attempt === MOST_ATTEMPTS)
            throw new Error(
              `The GPU failed ${attempt} times. ${reason} Use --engine cpu, or another --driver.`,
              { cause: error },
            )
          onRetry?.(reason)
        }
      }
    },
  }
}

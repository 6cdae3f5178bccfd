/**
 * Lets long work on the calling thread yield to the event loop, so that a page keeps drawing and an
 * abort is noticed.
 */

const MOST_BUSY_MS = 10

let lastPause = performance.now()

/** Calls `resume` in a new task. It avoids timers, which a page delays by 4 ms, or by a second when hidden. */
function nextTask(resume: () => void): void {
  if (typeof setImmediate === 'function') return void setImmediate(resume)
  const { port1, port2 } = new MessageChannel()
  port1.onmessage = () => {
    port1.close()
    resume()
  }
  port2.postMessage(0)
}

/** Yields to the event loop if `MOST_BUSY_MS` have passed since the last pause. Otherwise returns undefined. */
export function pause(): Promise<void> | undefined {
  if (performance.now() - lastPause < MOST_BUSY_MS) return undefined
  return new Promise((resume) =>
    nextTask(() => {
      lastPause = performance.now()
      resume()
    }),
  )
}

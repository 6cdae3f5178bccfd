/** Work on the calling thread gives way now and then, so that a page keeps drawing and a request to stop is heard. */

const MOST_BUSY_MS = 10

let lastPause = performance.now()

/** Not a timer, which a page would hold back by 4 ms, or by a second when it is hidden. */
function nextTask(resume: () => void): void {
  if (typeof setImmediate === 'function') return void setImmediate(resume)
  const { port1, port2 } = new MessageChannel()
  port1.onmessage = () => {
    port1.close()
    resume()
  }
  port2.postMessage(0)
}

export function pause(): Promise<void> | undefined {
  if (performance.now() - lastPause < MOST_BUSY_MS) return undefined
  return new Promise((resume) =>
    nextTask(() => {
      lastPause = performance.now()
      resume()
    }),
  )
}

/** Implements `Threads` in a page, with web workers. */
import type { Threads } from './pool.ts'

/** Thrown when the page's content security policy forbids workers. */
export class WorkersRefused extends Error {}

const startThread: Threads['startThread'] = (script, inbox) => {
  const program = `const run = ${script}.createRunner()
onmessage = ({ data }) => postMessage(run(data), [data.data.buffer])`
  const url = URL.createObjectURL(new Blob([program], { type: 'text/javascript' }))
  try {
    const worker = new Worker(url)
    worker.onmessage = ({ data }) => inbox.put(data)
    // A worker that the page's policy refuses fails with no message.
    worker.onerror = ({ message }) =>
      inbox.fail(message ? new Error(message) : new WorkersRefused())
    return worker
  } catch {
    throw new WorkersRefused()
  } finally {
    URL.revokeObjectURL(url)
  }
}

export const pageThreads = (): Threads => ({
  cores: typeof Worker === 'function' ? navigator.hardwareConcurrency : 0,
  startThread,
})

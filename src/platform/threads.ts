/**
 * Node's worker threads, for the engines' pool. A released thread is kept a while, for the next bake to
 * reuse.
 */

import { Worker } from 'node:worker_threads'
import type { TaskResult, ThreadScript, Threads } from '../engines/threads/pool.ts'
import { usableCores } from './cores.ts'

const IDLE_MS = 5000

/** The idle workers, grouped by the script that they run, each with the timer that will end it. */
const idle = new Map<string, Map<Worker, NodeJS.Timeout>>()

function workerFor(script: ThreadScript): Worker {
  for (const [worker, timer] of idle.get(script) ?? []) {
    clearTimeout(timer)
    idle.get(script)?.delete(worker)
    return worker
  }
  const program = `const { parentPort } = require('node:worker_threads')
const run = ${script}.createRunner()
parentPort.on('message', (task) => parentPort.postMessage(run(task), [task.data.buffer]))`
  // The parent's flags, such as --input-type, can stop a worker from starting.
  return new Worker(program, { eval: true, execArgv: [] })
}

function release(worker: Worker, script: ThreadScript): void {
  const waiting = idle.get(script) ?? new Map<Worker, NodeJS.Timeout>()
  idle.set(script, waiting)
  const timer = setTimeout(() => waiting.delete(worker) && worker.terminate(), IDLE_MS)
  waiting.set(worker, timer.unref())
  worker.unref()
}

export const NODE_THREADS: Threads = {
  cores: usableCores(),
  startThread(script, inbox) {
    const worker = workerFor(script)
    let pendingTasks = 0
    const onError = (error: Error): void => inbox.fail(error)
    const onMessage = (done: TaskResult): void => {
      // An idle thread does not keep the process alive.
      if (--pendingTasks === 0) worker.unref()
      inbox.put(done)
    }
    worker.on('error', onError).on('message', onMessage).unref()
    return {
      postMessage(task, transfer) {
        if (pendingTasks++ === 0) worker.ref()
        worker.postMessage(task, transfer)
      },
      terminate: () =>
        pendingTasks > 0
          ? worker.terminate()
          : release(worker.off('error', onError).off('message', onMessage), script),
    }
  },
}

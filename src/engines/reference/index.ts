/** The reference engine: float64, on a worker thread for each core. */
import { availableParallelism } from 'node:os'
import { Worker } from 'node:worker_threads'
import type { Band, Engine, Job } from '../../bake/job.ts'
import { packageFile } from '../../platform/package-file.ts'
import { Inbox } from '../inbox.ts'
import { packJob } from '../webgl/protocol.ts'

const TASK_SAMPLES = 2 ** 16
/** Tasks that each thread has in hand, so that none waits while its last band is written. */
const TASKS_AHEAD = 3

function startThread(): { worker: Worker; inbox: Inbox<Float32Array> } {
  const inbox = new Inbox<Float32Array>()
  // The parent's flags, such as --input-type, can stop a worker from starting.
  const worker = new Worker(packageFile('dist/engines/reference/thread.js'), { execArgv: [] })
  worker.on('message', (data) => inbox.put(data)).on('error', (error) => inbox.fail(error))
  return { worker, inbox }
}

/** It takes one bake at a time, and none after one that was left unfinished. */
export function openReference(): Engine {
  const started: ReturnType<typeof startThread>[] = []

  async function* bands(job: Job, signal?: AbortSignal): AsyncGenerator<Band> {
    const { width, height } = job.grid
    const rows = Math.ceil(TASK_SAMPLES / width)
    const tasks = Math.ceil(height / rows)
    const count = Math.min(availableParallelism(), tasks)
    while (started.length < count) started.push(startThread())
    const packed = packJob(job)
    for (const { worker } of started.slice(0, count)) worker.postMessage(packed)
    for (let task = 0, asked = 0; task < tasks; task++) {
      for (; asked < Math.min(tasks, task + TASKS_AHEAD * count); asked++) {
        started[asked % count].worker.postMessage([
          asked * rows,
          Math.min(rows, height - asked * rows),
        ])
      }
      yield { firstRow: task * rows, data: await started[task % count].inbox.take(signal) }
    }
  }

  async function close(): Promise<void> {
    await Promise.all(started.map(({ worker }) => worker.terminate()))
  }
  return {
    name: 'reference',
    renderer: `float64 on up to ${availableParallelism()} CPU threads`,
    bands,
    close,
  }
}

/** The engines that need no browser: the float64 reference, on a worker thread for each core. */
import { availableParallelism } from 'node:os'
import { Worker } from 'node:worker_threads'
import type { Band, Engine, Job } from '../../bake/job.ts'
import { packageFile } from '../package-file.ts'
import { packJob } from '../page/protocol.ts'
import { Inbox } from './inbox.ts'

const TASK_SAMPLES = 2 ** 16
/** Tasks that each thread has in hand, so that none waits while its last band is written. */
const TASKS_AHEAD = 3

async function* bands(job: Job, signal?: AbortSignal): AsyncGenerator<Band> {
  const { width, height } = job.grid
  const rows = Math.ceil(TASK_SAMPLES / width)
  const tasks = Math.ceil(height / rows)
  const workerData = packJob(job)
  const threads = Array.from({ length: Math.min(availableParallelism(), tasks) }, () => {
    const inbox = new Inbox<Float32Array>()
    // The parent's flags, such as --input-type, can stop a worker from starting.
    const worker = new Worker(packageFile('dist/node/engines/thread.js'), {
      workerData,
      execArgv: [],
    })
    worker.on('message', (data) => inbox.put(data)).on('error', (error) => inbox.fail(error))
    return { worker, inbox }
  })
  try {
    for (let task = 0, asked = 0; task < tasks; task++) {
      for (; asked < Math.min(tasks, task + TASKS_AHEAD * threads.length); asked++) {
        threads[asked % threads.length].worker.postMessage([
          asked * rows,
          Math.min(rows, height - asked * rows),
        ])
      }
      yield { firstRow: task * rows, data: await threads[task % threads.length].inbox.take(signal) }
    }
  } finally {
    await Promise.all(threads.map(({ worker }) => worker.terminate()))
  }
}

export function openThreads(name: 'cpu' | 'reference'): Engine {
  return {
    name,
    renderer: `float64 on ${availableParallelism()} CPU worker threads`,
    bands,
    close: async () => {},
  }
}

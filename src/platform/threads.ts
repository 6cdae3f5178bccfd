/** Node's worker threads, for the engines' pool. */
import { availableParallelism } from 'node:os'
import { pathToFileURL } from 'node:url'
import { Worker } from 'node:worker_threads'
import type { ThreadScript, Threads } from '../engines/pool.ts'
import { packageFile } from './package-file.ts'

function runnerCode(script: ThreadScript): string {
  if ('text' in script) return `Promise.resolve((${script.text})())`
  const url = pathToFileURL(packageFile(`dist/${script.module.replace(/ts$/, 'js')}`))
  return `import(${JSON.stringify(url)}).then(({ createRunner }) => createRunner())`
}

export const NODE_THREADS: Threads = {
  cores: availableParallelism(),
  startThread(script, inbox) {
    const code = `const { parentPort } = require('node:worker_threads')
${runnerCode(script)}.then((run) => parentPort.on('message', (task) => parentPort.postMessage(run(task), [task.data.buffer])))`
    // The parent's flags, such as --input-type, can stop a worker from starting.
    const worker = new Worker(code, { eval: true, execArgv: [] })
    let busy = 0
    worker.on('error', (error) => inbox.fail(error))
    worker.on('message', (data) => {
      // An idle thread does not keep the process alive.
      if (--busy === 0) worker.unref()
      inbox.put(data)
    })
    return {
      postMessage(task, transfer) {
        if (busy++ === 0) worker.ref()
        worker.postMessage(task, transfer)
      },
      terminate: () => worker.terminate(),
    }
  },
}

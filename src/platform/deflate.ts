/** Compresses on every core. */
import { availableParallelism } from 'node:os'
import { promisify } from 'node:util'
import { Worker } from 'node:worker_threads'
import { constants, deflateRaw } from 'node:zlib'
import { Inbox } from '../engines/inbox.ts'
import type { Deflate } from '../formats/png.ts'

/** On filtered terrain, matching runs alone is several times faster than a search, and no larger. */
const SETTINGS = { strategy: constants.Z_RLE, finishFlush: constants.Z_SYNC_FLUSH }
/** Node's own pool has this many threads, and cannot be given more once it has started. */
const POOL_THREADS = 4

const HELPER = `const { parentPort, workerData } = require('node:worker_threads')
parentPort.on('message', (bytes) => parentPort.postMessage(require('node:zlib').deflateRawSync(bytes, workerData)))`

export interface Compressor {
  readonly deflate: Deflate
  readonly workers: number
  close(): void
}

/** Cores beyond those of Node's pool get a thread each, once there is work for it. */
export function openCompressor(cores = availableParallelism()): Compressor {
  const helpers: { worker: Worker; inbox: Inbox<Uint8Array>; last: Promise<unknown> }[] = []
  const workers = Math.max(cores, POOL_THREADS)
  let turn = 0
  function deflate(bytes: Uint8Array): Promise<Uint8Array> {
    const index = (turn++ % workers) - POOL_THREADS
    if (index < 0)
      return promisify(deflateRaw)(bytes, { ...SETTINGS, chunkSize: bytes.length + 1024 })
    if (!helpers[index]) {
      const inbox = new Inbox<Uint8Array>()
      const worker = new Worker(HELPER, { eval: true, workerData: SETTINGS, execArgv: [] })
      worker.on('message', (data) => inbox.put(data)).on('error', (error) => inbox.fail(error))
      helpers[index] = { worker, inbox, last: Promise.resolve() }
    }
    const helper = helpers[index]
    helper.worker.postMessage(bytes)
    const result = helper.last.then(() => helper.inbox.take())
    helper.last = result
    return result
  }
  return {
    deflate,
    workers,
    close() {
      for (const { worker } of helpers) worker.terminate()
    },
  }
}

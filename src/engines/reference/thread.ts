/** Runs in a worker thread: computes the rows that it is asked for, with the float64 reference. */
import { parentPort } from 'node:worker_threads'
import { type PackedJob, unpackJob } from '../webgl/protocol.ts'
import { float64Rows, type Rows } from './rows.ts'

/** A job comes first, and then the rows that are wanted of it. */
export type ToThread = PackedJob | [firstRow: number, rows: number]

let compute: Rows

parentPort?.on('message', (message: ToThread) => {
  if (Array.isArray(message)) {
    const data = compute(...message)
    parentPort?.postMessage(data, [data.buffer])
  } else compute = float64Rows(unpackJob(message))
})

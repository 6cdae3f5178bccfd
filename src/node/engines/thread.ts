/** Runs in a worker thread: computes the rows that it is asked for, with the float64 reference. */
import { parentPort } from 'node:worker_threads'
import type { Job } from '../../bake/job.ts'
import { referenceOf } from '../../compiler/reference.ts'
import { compile } from '../../graph/lower.ts'
import { twinOf } from '../../nodes/reference/twins.ts'
import { type PackedJob, unpackJob } from '../page/protocol.ts'

/** A job comes first, and then the rows that are wanted of it. */
export type ToThread = PackedJob | [firstRow: number, rows: number]

function rowsOf({
  field,
  grid,
  settings,
}: Job): (firstRow: number, rows: number) => Float32Array<ArrayBuffer> {
  const { main, params } = compile(field, 2, settings)
  const [inputs, valueAt] = [params.inputs(settings), referenceOf(main, twinOf)]
  const { width, channels, x0, y0, stepX, stepY, first } = grid
  return (firstRow, rows) => {
    const data = new Float32Array(rows * width * channels)
    for (let row = 0, place = 0; row < rows; row++) {
      const y = y0 + (first[1] + firstRow + row) * stepY
      for (let i = 0; i < width; i++, place += channels) {
        const value = valueAt(inputs, x0 + (first[0] + i) * stepX, y)
        if (typeof value === 'number') data[place] = value
        else data.set(value, place)
      }
    }
    return data
  }
}

let compute: ReturnType<typeof rowsOf>

parentPort?.on('message', (message: ToThread) => {
  if (Array.isArray(message)) {
    const data = compute(...message)
    parentPort?.postMessage(data, [data.buffer])
  } else compute = rowsOf(unpackJob(message))
})

/** Runs in a worker thread: computes the rows that it is asked for, with the float64 reference. */
import { parentPort, workerData } from 'node:worker_threads'
import { referenceOf } from '../../cpu/reference.ts'
import { compile } from '../../graph/lower.ts'
import { unpackJob } from '../page/protocol.ts'

const { field, grid, settings } = unpackJob(workerData)
const { main, params } = compile(field, 2, settings)
const inputs = params.inputs(settings)
const valueAt = referenceOf(main)

parentPort?.on('message', ([firstRow, rows]: number[]) => {
  const data = new Float32Array(rows * grid.width * grid.channels)
  for (let row = 0, place = 0; row < rows; row++) {
    const y = grid.y0 + (firstRow + row) * grid.stepY
    for (let i = 0; i < grid.width; i++, place += grid.channels) {
      const value = valueAt(inputs, grid.x0 + i * grid.stepX, y)
      if (typeof value === 'number') data[place] = value
      else data.set(value, place)
    }
  }
  parentPort?.postMessage(data, [data.buffer])
})

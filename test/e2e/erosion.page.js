import { createBaker, fromJSON, sampler } from 'noiseloom'

/** Simulates in a worker, and gives some values, the progress, and how many workers began. */
export async function prepare(graph, points) {
  const [field, progress, baker] = [fromJSON(graph), [], createBaker()]
  let workers = 0
  globalThis.Worker = class extends Worker {
    constructor(url) {
      super(url)
      workers++
    }
  }
  await baker.prepare(field, { onProgress: (done) => progress.push(done) })
  baker.dispose()
  const sample = sampler(field)
  return { progress, workers, values: points.map((point) => sample(...point)) }
}

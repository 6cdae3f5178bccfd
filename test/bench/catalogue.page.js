import { fromJSON } from 'noiseloom'
import * as compat from 'noiseloom/compat'
import { createRenderer } from 'noiseloom/gl'
import { race } from './measure.js'

/** Bakes each graph into a reused array. Gives their times, and the last sample of the last. */
export async function bakeEach(graphs, size, rounds) {
  const renderer = createRenderer()
  const data = new Float32Array(size * size)
  const bakes = graphs
    .map((graph) => fromJSON(graph, { nodes: compat }))
    .map(
      (field) => () =>
        renderer.bake(field, { width: size, bounds: [0, 0, size / 256, size / 256], data }),
    )
  await race(1, ...bakes)
  const times = await race(rounds, ...bakes)
  renderer.dispose()
  return { times, last: data.at(-1) }
}

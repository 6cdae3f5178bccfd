import { createBaker, fromJSON } from 'noiseloom'

export async function bakeAndSample(graph, options, points) {
  const [baker, field] = [createBaker({ threads: 2 }), fromJSON(graph)]
  const { data } = await baker.bake(field, options)
  const values = await baker.sample(field, points)
  baker.dispose()
  return { last: [...data.subarray(-options.width)], values: [...values] }
}

export async function bakeVolumes(graph, volume, chunk) {
  const [baker, field] = [createBaker(), fromJSON(graph)]
  const results = [await baker.bake(field, volume), await baker.bakeChunk(field, chunk)]
  baker.dispose()
  return results.map(({ data }) => [...data.subarray(-2000)])
}

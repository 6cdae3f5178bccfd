/**
 * Serialises a job for a thread or a page. The graph travels as a graph file's JSON, and its images
 * separately, as typed arrays.
 */

import { RecentCache } from '../base/recent-cache.ts'
import * as compat from '../compat/index.ts'
import type { Numbers } from '../compiler/resource.ts'
import type { Node } from '../graph/field.ts'
import { type GraphJSON, saveGraph } from '../graph/file/save.ts'
import { keptData, type Pixels, typedData } from '../graph/pixels.ts'
import { keepResults, type Results, simulationsOf } from '../graph/simulations.ts'
import { CHANNEL_NODES } from '../jobs/channels.ts'
import type { Job } from '../jobs/job.ts'
import { fromJSON } from '../nodes/catalogue.ts'
import { resultsOf } from '../nodes/shared/simulate-now.ts'
import { surfaceNormal } from '../nodes/transforms/surfaces/normals.ts'

export interface PackedImage extends Pixels {
  /** The name by which the graph refers to the image. It is stable, so that the pixels need be sent only once. */
  readonly id: string
  /** The simulation's key, if this holds one of a simulation's results and not an image. */
  readonly simulation?: string
}

export interface PackedJob extends Omit<Job, 'field'> {
  readonly graph: GraphJSON
  readonly images: readonly PackedImage[]
}

const packedImages = new WeakMap<Pixels, PackedImage>()
let imageCount = 0

export function packJob({ field, grid, bounds, settings, spacing }: Job): PackedJob {
  const images = new Set<PackedImage>()
  function standIn(pixels: Pixels): string {
    const image = packedImages.get(pixels) ?? {
      ...pixels,
      data: typedData(pixels),
      id: `image ${imageCount++}`,
    }
    packedImages.set(pixels, image)
    images.add(image)
    return image.id
  }
  const graph = saveGraph(field, { standIn })
  const results = simulationsOf(field, settings.params).flatMap((simulation) => {
    const { key } = simulation
    return resultsOf(simulation).map((data, index) => ({
      id: `${key} ${index}`,
      simulation: key,
      width: data.length,
      height: 1,
      data,
    }))
  })
  return { grid, bounds, settings, spacing, graph, images: [...images, ...results] }
}

/** Caches unpacked graphs, and so their compiled programs: tiles, frames and passes repeat the same few. */
const graphCache = new RecentCache<string, Node>(16)
let lastImages = ''
/** The results of the last job's simulations, which must not be collected before it has read them. */
const retainedResults: Results[] = []

export function unpackJob({ graph, images, ...rest }: PackedJob): Job {
  // A cached graph keeps its images alive, so the cache is emptied when the images change.
  const ids = `${images.map(({ id }) => id)}`
  if (ids !== lastImages) graphCache.trim(0)
  lastImages = ids
  const results = [...new Set(images.flatMap(({ simulation }) => simulation ?? []))].map((key) =>
    keepResults(
      key,
      images.flatMap(({ simulation, data }) => (simulation === key ? [data as Numbers] : [])),
    ),
  )
  retainedResults.splice(0, retainedResults.length, ...results)
  const field = graphCache.get(JSON.stringify(graph), () => {
    for (const { data } of images) keptData.add(data)
    const readImage = (name: string): Pixels => images.find(({ id }) => id === name) as Pixels
    return fromJSON(graph, {
      nodes: { ...compat, ...CHANNEL_NODES, surfaceNormal },
      readImage,
    }) as Node
  })
  return { ...rest, field }
}

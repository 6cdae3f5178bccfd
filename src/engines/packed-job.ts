/** A job as it travels to a thread or a page: its graph as a graph file's data, and its images apart, as they are. */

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
  /** The same for the same pixels, so that those need travel only once. The graph names the image by it. */
  readonly id: string
  /** If it is no image, but one of a simulation's results: that one's key. */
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

/** Tiles, frames and passes bring the same few graphs again and again, so those are kept, with their programs. */
const recent = new RecentCache<string, Node>(16)
let lastImages = ''
/** The results of the last job's simulations, which must not be collected before it has read them. */
const held: Results[] = []

export function unpackJob({ graph, images, ...rest }: PackedJob): Job {
  // A graph holds on to its images.
  const ids = `${images.map(({ id }) => id)}`
  if (ids !== lastImages) recent.trim(0)
  lastImages = ids
  const results = [...new Set(images.flatMap(({ simulation }) => simulation ?? []))].map((key) =>
    keepResults(
      key,
      images.flatMap(({ simulation, data }) => (simulation === key ? [data as Numbers] : [])),
    ),
  )
  held.splice(0, held.length, ...results)
  const field = recent.get(JSON.stringify(graph), () => {
    for (const { data } of images) keptData.add(data)
    const readImage = (name: string): Pixels => images.find(({ id }) => id === name) as Pixels
    return fromJSON(graph, {
      nodes: { ...compat, ...CHANNEL_NODES, surfaceNormal },
      readImage,
    }) as Node
  })
  return { ...rest, field }
}

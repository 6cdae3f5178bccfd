/** A job as it travels to a thread or a page: its graph as a graph file's data, and its images apart, as they are. */
import type { Job } from '../bake/job.ts'
import * as compat from '../compat/index.ts'
import type { Node } from '../graph/field.ts'
import { type GraphJSON, saveGraph } from '../graph/file/save.ts'
import { keptData, type Pixels, typedData } from '../graph/pixels.ts'
import { fromJSON } from '../nodes/catalogue.ts'

export interface PackedImage extends Pixels {
  /** The same for the same pixels, so that those need travel only once. The graph names the image by it. */
  readonly id: string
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
  return { grid, bounds, settings, spacing, graph, images: [...images] }
}

let last: { text: string; field: Node } | undefined

/** Tiles and frames bring the same graph again and again, so the last one is kept, with its programs. */
export function unpackJob({ graph, images, ...rest }: PackedJob): Job {
  const text = JSON.stringify(graph)
  if (last?.text !== text) {
    for (const { data } of images) keptData.add(data)
    const readImage = (name: string): Pixels => images.find(({ id }) => id === name) as Pixels
    last = { text, field: fromJSON(graph, { nodes: compat, readImage }) as Node }
  }
  return { ...rest, field: last.field }
}

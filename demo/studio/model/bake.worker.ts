/** Bakes off the page's thread. */
import type { GraphJSON } from 'noiseloom'
import { bakeFiles, type FileOptions, type FilesReport } from 'noiseloom/files'
import { fieldOf } from './graph.ts'
import { type Images, provideCopies } from './images.ts'
import { zipped } from './zip.ts'

export interface Order {
  readonly graph: GraphJSON
  readonly images: Images
  readonly options: FileOptions
}

export interface Baked
  extends Pick<FilesReport, 'width' | 'height' | 'min' | 'max' | 'range' | 'dialog' | 'notes'> {
  readonly names: readonly string[]
  /** The one file, or a zip of them all. */
  readonly name: string
  readonly content: Blob
}

export type News = { done: number } | { baked: Baked } | { problem: string }

const tell = (news: News): void => postMessage(news)

async function bake({ graph, images, options }: Order): Promise<Baked> {
  await provideCopies(images)
  const { files, width, height, min, max, range, dialog, notes } = await bakeFiles(fieldOf(graph), {
    ...options,
    onProgress: (done) => tell({ done }),
  })
  const names = Object.keys(files)
  const stem = options.for ? `${options.output}-${options.for}` : options.output.replace('.', '-')
  const [name, content] =
    names.length > 1 ? [`${stem}.zip`, await zipped(files)] : [names[0], files[names[0]]]
  return { width, height, min, max, range, dialog, notes, names, name, content }
}

self.onmessage = ({ data }: MessageEvent<Order>) =>
  bake(data).then(
    (baked) => tell({ baked }),
    ({ message }) => tell({ problem: message }),
  )

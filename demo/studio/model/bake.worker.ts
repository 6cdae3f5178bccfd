/** The worker that bakes, so that the page stays responsive. `bake-client` talks to it. */
import type { GraphJSON } from 'noiseloom'
import { bakeFiles, type FileOptions, type FilesReport } from 'noiseloom/files'
import { fieldOf } from './graph.ts'
import { type Images, provideImageCopies } from './images.ts'
import { zipped } from './zip.ts'

export interface BakeRequest {
  readonly graph: GraphJSON
  readonly images: Images
  readonly options: FileOptions
}

export interface BakeResult
  extends Pick<FilesReport, 'width' | 'height' | 'min' | 'max' | 'range' | 'dialog' | 'notes'> {
  readonly names: readonly string[]
  /** The name of the download: the one file, or a zip of them all. */
  readonly name: string
  readonly content: Blob
}

/** What the worker posts: its progress from 0 to 1, then a result or an error's message. */
export type BakeMessage = { done: number } | { baked: BakeResult } | { problem: string }

const post = (message: BakeMessage): void => postMessage(message)

async function bake({ graph, images, options }: BakeRequest): Promise<BakeResult> {
  await provideImageCopies(images)
  const { files, width, height, min, max, range, dialog, notes } = await bakeFiles(fieldOf(graph), {
    ...options,
    onProgress: (done) => post({ done }),
  })
  const names = Object.keys(files)
  const stem = options.for ? `${options.output}-${options.for}` : options.output.replace('.', '-')
  const [name, content] =
    names.length > 1 ? [`${stem}.zip`, await zipped(files)] : [names[0], files[names[0]]]
  return { width, height, min, max, range, dialog, notes, names, name, content }
}

self.onmessage = ({ data }: MessageEvent<BakeRequest>) =>
  bake(data).then(
    (baked) => post({ baked }),
    ({ message }) => post({ problem: message }),
  )

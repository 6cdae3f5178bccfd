/** The files that a graph's `heightmap` and `image` nodes name. The page and each worker decode them for themselves. */
import { InputError, type Pixels } from 'noiseloom'
import { loadHeightmap } from 'noiseloom/files'

export interface ImageFile {
  /** Copies that are sent to a worker share it. */
  readonly id: string
  readonly file: File
  /** What a raw file needs beside it. */
  readonly sidecar?: File
}

/** By the names that the graph knows them by. */
export type Images = Readonly<Record<string, ImageFile>>
export type Decoded = Awaited<ReturnType<typeof loadHeightmap>>

const decoded = new WeakMap<ImageFile, Decoded>()
let present: Images = {}

export const imageOf = (file: File, sidecar?: File): ImageFile => ({
  id: `${Math.random()}`,
  file,
  sidecar,
})

export async function decode(image: ImageFile): Promise<Decoded> {
  if (!decoded.has(image))
    decoded.set(image, await loadHeightmap(image.file, { sidecar: image.sidecar }))
  return decoded.get(image) as Decoded
}

/** They must have been decoded. */
export function provide(images: Images): void {
  present = images
}

/** For a worker, which gets new copies with every request. */
export async function provideCopies(copies: Images): Promise<void> {
  const entries = Object.entries(copies).map(
    ([name, copy]) => [name, present[name]?.id === copy.id ? present[name] : copy] as const,
  )
  for (const [, image] of entries) await decode(image)
  provide(Object.fromEntries(entries))
}

export const imageNamed = (name: unknown): Decoded | undefined =>
  typeof name === 'string' && Object.hasOwn(present, name) ? decoded.get(present[name]) : undefined

export function readImage(name: string): Pixels {
  const image = imageNamed(name)
  if (!image)
    throw new InputError(`The graph reads ${name}, which is not here. Drop it on the page.`)
  const { width, height, data, inclusive, place } = image
  return { width, height, data, ...(inclusive && { inclusive }), ...(place && { place }) }
}

/** One pixel that tells an image from others, so that graphs can be compared without their data. */
export const readStandIn = (name: string): Pixels => ({
  width: 1,
  height: 1,
  data: [imageNamed(name) ? Number(present[name].id) : 0],
})

/** The steps between its samples that its bounds span, each way. */
export const spansOf = ({ width, height, inclusive }: Pixels): number[] =>
  [width, height].map((count) => (inclusive ? count - 1 || 1 : count))

export function isColored({ width, height, data }: Pixels): boolean {
  const channels = data.length / (width * height)
  for (let at = 0; channels >= 3 && at < data.length; at += channels)
    if (data[at] !== data[at + 1] || data[at] !== data[at + 2]) return true
  return false
}

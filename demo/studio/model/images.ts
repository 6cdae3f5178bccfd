/**
 * The files that a graph's `heightmap` and `image` nodes name. The page and each worker decode and
 * cache them separately.
 */
import { InputError, type Pixels } from 'noiseloom'
import { loadHeightmap } from 'noiseloom/files'

export interface ImageFile {
  /** Identifies the file across threads, since a worker is sent a new copy with every request. */
  readonly id: string
  readonly file: File
  /** The JSON that gives a raw file's size. */
  readonly sidecar?: File
}

/** Image files, by the names that the graph uses for them. */
export type Images = Readonly<Record<string, ImageFile>>
export type Decoded = Awaited<ReturnType<typeof loadHeightmap>>

const decoded = new WeakMap<ImageFile, Decoded>()
let provided: Images = {}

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

/** Sets the images that `readImage` can read. Each must have been through `decode`. */
export function provideImages(images: Images): void {
  provided = images
}

/**
 * Decodes and provides the copies that a worker was sent. One that it already has is not decoded
 * again.
 */
export async function provideImageCopies(copies: Images): Promise<void> {
  const entries = Object.entries(copies).map(
    ([name, copy]) => [name, provided[name]?.id === copy.id ? provided[name] : copy] as const,
  )
  for (const [, image] of entries) await decode(image)
  provideImages(Object.fromEntries(entries))
}

export const imageNamed = (name: unknown): Decoded | undefined =>
  typeof name === 'string' && Object.hasOwn(provided, name)
    ? decoded.get(provided[name])
    : undefined

export function readImage(name: string): Pixels {
  const image = imageNamed(name)
  if (!image)
    throw new InputError(`The graph reads ${name}, which is not here. Drop it on the page.`)
  const { width, height, data, inclusive, place } = image
  return { width, height, data, ...(inclusive && { inclusive }), ...(place && { place }) }
}

/**
 * A one-pixel image whose value is the file's id, so that graphs can be compared without their
 * images' data.
 */
export const readStandIn = (name: string): Pixels => ({
  width: 1,
  height: 1,
  data: [imageNamed(name) ? Number(provided[name].id) : 0],
})

/** How many sample spacings an image's bounds span, across and down. */
export const spansOf = ({ width, height, inclusive }: Pixels): number[] =>
  [width, height].map((count) => (inclusive ? count - 1 || 1 : count))

export function isColored({ width, height, data }: Pixels): boolean {
  const channels = data.length / (width * height)
  for (let at = 0; channels >= 3 && at < data.length; at += channels)
    if (data[at] !== data[at + 1] || data[at] !== data[at + 2]) return true
  return false
}

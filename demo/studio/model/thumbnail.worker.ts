/**
 * The worker that draws thumbnails. It samples on the CPU, so that no card needs a shader of its
 * own.
 */
import { type Bounds, type GraphJSON, sampler, toJSON } from 'noiseloom'
import { exposeNode } from './expose-node.ts'
import { type AnyField, coarsened, fieldOf, fieldWithoutImages, type Scope } from './graph.ts'
import { type Images, provideImageCopies } from './images.ts'
import { colorsOf } from './palettes.ts'
import { type World, worldOf } from './world.ts'

export interface ThumbnailRequest {
  readonly graph: GraphJSON
  readonly images?: Images
  readonly scope?: Scope
  readonly node: string
  readonly size: number
  /** Colours heights in the world's palette. */
  readonly isTinted?: boolean
}

export interface Thumbnail {
  readonly kind?: AnyField['kind']
  readonly image?: ImageData
  /** The least and the greatest of a scalar's samples. */
  readonly valueRange?: readonly [number, number]
  readonly problem?: string
}

const SEA = [
  [0.38, 0.67, 0.75],
  [0.07, 0.2, 0.39],
]
const MAX_CACHED = 500
/**
 * The resolution of erosions in thumbnails. At a coarser one, slopes are so gentle that the
 * thumbnails of masks mislead.
 */
const EROSION_RESOLUTION = 256

/** The colour at `share` of the way along a ramp, with channels from 0 to 255. */
function colorAlong(ramp: number[][], share: number): number[] {
  const index = Math.min(Math.floor(share * (ramp.length - 1)), ramp.length - 2)
  return ramp[index].map(
    (from, channel) =>
      255 * (from + (ramp[index + 1][channel] - from) * (share * (ramp.length - 1) - index)),
  )
}

function samplesOf(field: AnyField, [x0, y0, x1, y1]: Bounds, size: number): number[][] {
  const at = sampler(field)
  return Array.from({ length: size * size }, (_, index) =>
    [
      at(
        x0 + ((x1 - x0) * ((index % size) + 0.5)) / size,
        y0 + ((y1 - y0) * (Math.floor(index / size) + 0.5)) / size,
      ),
    ].flat(),
  )
}

function draw(field: AnyField, world: World, { size, isTinted }: ThumbnailRequest): Thumbnail {
  const samples = samplesOf(field, world.bounds, size)
  const finite = samples.flat().filter(Number.isFinite)
  const [low, high] =
    field.kind === 'color'
      ? [0, 1]
      : [Math.min, Math.max].map((pick) => finite.reduce((a, b) => pick(a, b), finite[0]))
  const about = {
    kind: field.kind,
    ...(field.kind === 'scalar' && { valueRange: [low, high] as const }),
  }
  if (field.kind === 'scalar' && low === high) return about
  const toByte = (value = low): number => (255 * (value - low)) / (high - low)
  const shore = Math.max(world.seaLevel ?? low, low)
  const { beach: _, cliff: __, ...zones } = colorsOf(world.palette)

  function tinted([value]: number[], index: number): number[] {
    if (value < shore) return colorAlong(SEA, (shore - value) / (shore - low))
    const rise = world.palette === 'sky' ? 0 : value - (samples[index - size - 1]?.[0] ?? value)
    const light = Math.max(1 + (size * rise) / (high - low) / 14, 0.4)
    return colorAlong(Object.values(zones), (value - shore) / (high - shore || 1)).map(
      (channel) => channel * light,
    )
  }
  const colorOf = (sample: number[], index: number): number[] =>
    sample.length > 1
      ? [0, 1, 2].map((channel) => toByte(sample[channel]))
      : isTinted
        ? tinted(sample, index)
        : new Array(3).fill(toByte(sample[0]))
  const bytes = Uint8ClampedArray.from(
    samples.flatMap((sample, index) => [...colorOf(sample, index), 255]),
  )
  return { ...about, image: new ImageData(bytes, size) }
}

const cache = new Map<string, Thumbnail>()

async function thumbnailOf(request: ThumbnailRequest): Promise<Thumbnail> {
  const { scope, node, size, images = {} } = request
  const graph = coarsened(request.graph, EROSION_RESOLUTION)
  try {
    await provideImageCopies(images)
    fieldOf(graph, Object.keys(graph.nodes)[0] ?? node)
  } catch {
    // The whole graph fails to load. The editor marks the node at fault, so the other cards stay
    // blank.
    return {}
  }
  try {
    const where = exposeNode(graph, scope, node)
    const key = JSON.stringify([toJSON(fieldWithoutImages(...where)), size])
    if (cache.size > MAX_CACHED) cache.clear()
    if (!cache.has(key)) cache.set(key, draw(fieldOf(...where), worldOf(graph), request))
    return cache.get(key) as Thumbnail
  } catch (error) {
    return { problem: (error as Error).message }
  }
}

self.onmessage = async ({ data }: MessageEvent<ThumbnailRequest>) =>
  postMessage(await thumbnailOf(data))

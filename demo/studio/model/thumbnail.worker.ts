/** Draws small pictures on the CPU, off the page's thread. They need no shader of their own. */
import { type Bounds, type GraphJSON, sampler, toJSON } from 'noiseloom'
import { exposed } from './expose-node.ts'
import { type AnyField, coarsened, fieldOf, outlineOf, type Scope } from './graph.ts'
import { type Images, provideCopies } from './images.ts'
import { colorsOf } from './palettes.ts'
import { type World, worldOf } from './world.ts'

export interface Request {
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
  readonly levels?: readonly [number, number]
  readonly problem?: string
}

const SEA = [
  [0.38, 0.67, 0.75],
  [0.07, 0.2, 0.39],
]
const MOST_KNOWN = 500
/** A coarser one has such gentle slopes that the pictures of its masks mislead. */
const EROSION = 256

function along(ramp: number[][], share: number): number[] {
  const place = Math.min(Math.floor(share * (ramp.length - 1)), ramp.length - 2)
  return ramp[place].map(
    (from, channel) =>
      255 * (from + (ramp[place + 1][channel] - from) * (share * (ramp.length - 1) - place)),
  )
}

function samplesOf(field: AnyField, [x0, y0, x1, y1]: Bounds, size: number): number[][] {
  const at = sampler(field)
  return Array.from({ length: size * size }, (_, place) =>
    [
      at(
        x0 + ((x1 - x0) * ((place % size) + 0.5)) / size,
        y0 + ((y1 - y0) * (Math.floor(place / size) + 0.5)) / size,
      ),
    ].flat(),
  )
}

function draw(field: AnyField, world: World, { size, isTinted }: Request): Thumbnail {
  const samples = samplesOf(field, world.bounds, size)
  const finite = samples.flat().filter(Number.isFinite)
  const [low, high] =
    field.kind === 'color'
      ? [0, 1]
      : [Math.min, Math.max].map((pick) => finite.reduce((a, b) => pick(a, b), finite[0]))
  const about = {
    kind: field.kind,
    ...(field.kind === 'scalar' && { levels: [low, high] as const }),
  }
  if (field.kind === 'scalar' && low === high) return about
  const level = (value = low): number => (255 * (value - low)) / (high - low)
  const shore = Math.max(world.seaLevel ?? low, low)
  const { beach: _, cliff: __, ...bands } = colorsOf(world.palette)

  function tinted([value]: number[], place: number): number[] {
    if (value < shore) return along(SEA, (shore - value) / (shore - low))
    const rise = world.palette === 'sky' ? 0 : value - (samples[place - size - 1]?.[0] ?? value)
    const light = Math.max(1 + (size * rise) / (high - low) / 14, 0.4)
    return along(Object.values(bands), (value - shore) / (high - shore || 1)).map(
      (channel) => channel * light,
    )
  }
  const colorOf = (sample: number[], place: number): number[] =>
    sample.length > 1
      ? [0, 1, 2].map((channel) => level(sample[channel]))
      : isTinted
        ? tinted(sample, place)
        : new Array(3).fill(level(sample[0]))
  const bytes = Uint8ClampedArray.from(
    samples.flatMap((sample, place) => [...colorOf(sample, place), 255]),
  )
  return { ...about, image: new ImageData(bytes, size) }
}

const known = new Map<string, Thumbnail>()

async function thumbnailOf(request: Request): Promise<Thumbnail> {
  const { scope, node, size, images = {} } = request
  const graph = coarsened(request.graph, EROSION)
  try {
    await provideCopies(images)
    fieldOf(graph, Object.keys(graph.nodes)[0] ?? node)
  } catch {
    // The editor marks the one node that is at fault.
    return {}
  }
  try {
    const where = exposed(graph, scope, node)
    const key = JSON.stringify([toJSON(outlineOf(...where)), size])
    if (known.size > MOST_KNOWN) known.clear()
    if (!known.has(key)) known.set(key, draw(fieldOf(...where), worldOf(graph), request))
    return known.get(key) as Thumbnail
  } catch (error) {
    return { problem: (error as Error).message }
  }
}

self.onmessage = async ({ data }: MessageEvent<Request>) => postMessage(await thumbnailOf(data))

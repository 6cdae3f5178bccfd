/** Draws small pictures on the CPU, off the page's thread. They need no shader of their own. */
import { type GraphJSON, sampler, toJSON } from 'noiseloom'
import { type AnyField, DEFAULT_BOUNDS, fieldOf, type Scope } from './graph.ts'
import { fieldsIn } from './inside.ts'

export interface Request {
  readonly graph: GraphJSON
  readonly scope?: Scope
  readonly node: string
  readonly size: number
  /** Colours heights as land and sea. */
  readonly isTinted?: boolean
}

export interface Thumbnail {
  readonly kind?: AnyField['kind']
  readonly image?: ImageData
  /** Its value, if that is the same everywhere. */
  readonly value?: number
  readonly problem?: string
}

const SEA = [
  [96, 170, 190],
  [18, 52, 100],
]
const LAND = [
  [122, 160, 92],
  [88, 130, 72],
  [140, 124, 100],
  [156, 148, 140],
  [255, 255, 255],
]

function along(ramp: number[][], share: number): number[] {
  const place = Math.min(Math.floor(share * (ramp.length - 1)), ramp.length - 2)
  return ramp[place].map(
    (from, channel) =>
      from + (ramp[place + 1][channel] - from) * (share * (ramp.length - 1) - place),
  )
}

function draw(field: AnyField, { size, isTinted }: Request): Thumbnail {
  const [x0, y0, x1, y1] = field.bounds ?? DEFAULT_BOUNDS
  const at = sampler(field)
  const samples = Array.from({ length: size * size }, (_, place) =>
    [
      at(
        x0 + ((x1 - x0) * ((place % size) + 0.5)) / size,
        y0 + ((y1 - y0) * (Math.floor(place / size) + 0.5)) / size,
      ),
    ].flat(),
  )
  const finite = samples.flat().filter(Number.isFinite)
  const [low, high] =
    field.kind === 'color'
      ? [0, 1]
      : [Math.min, Math.max].map((pick) => finite.reduce((a, b) => pick(a, b), finite[0]))
  if (field.kind === 'scalar' && low === high) return { kind: field.kind, value: low }
  const level = (value = low): number => (255 * (value - low)) / (high - low)

  function tinted([value]: number[], place: number): number[] {
    if (value < 0) return along(SEA, value / low)
    const light =
      1 + (size * (value - (samples[place - size - 1]?.[0] ?? value))) / (high - low) / 14
    return along(LAND, (value - Math.max(low, 0)) / (high - Math.max(low, 0))).map(
      (channel) => channel * Math.max(light, 0.4),
    )
  }
  const colorOf = (sample: number[], place: number): number[] =>
    sample.length > 1
      ? [0, 1, 2].map((channel) => level(sample[channel]))
      : isTinted
        ? tinted(sample, place)
        : new Array(3).fill(level(sample[0]))
  return {
    kind: field.kind,
    image: new ImageData(
      Uint8ClampedArray.from(samples.flatMap((sample, place) => [...colorOf(sample, place), 255])),
      size,
    ),
  }
}

const known = new Map<string, Thumbnail>()

function thumbnailOf(request: Request): Thumbnail {
  const { graph, scope, node, size } = request
  try {
    fieldOf(graph, Object.keys(graph.nodes)[0] ?? node)
  } catch {
    // The editor marks the one node that is at fault.
    return {}
  }
  try {
    const field = fieldsIn(graph, scope)(node)
    const key = JSON.stringify([toJSON(field), size])
    if (known.size > 500) known.clear()
    if (!known.has(key)) known.set(key, draw(field, request))
    return known.get(key) as Thumbnail
  } catch (error) {
    return { problem: (error as Error).message }
  }
}

self.onmessage = ({ data }: MessageEvent<Request>) => postMessage(thumbnailOf(data))

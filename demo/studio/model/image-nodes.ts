/**
 * Turns a dropped heightmap or picture into nodes, with bounds and a height scale that suit the
 * world.
 */
import { type Bounds, type GraphJSON, range } from 'noiseloom'
import { edited, nameOutput } from './edits.ts'
import { DEFAULT_BOUNDS, entriesIn, freeName, getOwn } from './graph.ts'
import { type Decoded, isColored, spansOf } from './images.ts'
import { formatLength } from './numbers.ts'
import { fileNameOf, isBounds, sidesOf, withWorld, worldOf } from './world.ts'

/** The height from black to white, as a share of the world's width, for a file that has no unit. */
const DEFAULT_RELIEF = 0.12

/** No land is higher than this many metres, so a file with greater values holds 16-bit levels. */
const HIGHEST_LAND = 9000

const stemOf = (file: string): string => file.replace(/\.[^.]*$/, '')

/**
 * Fits an image into `room`: stretched over all of it, or with `keepsShape` as large as fits in its
 * corner. `sampled` runs from the first sample to the last. `whole` is what the node needs, and may
 * be a pixel larger.
 */
function boundsFor(
  image: Decoded,
  room: Bounds,
  keepsShape: boolean,
): { sampled: Bounds; whole: Bounds } {
  const { metres = [1, 1] } = image.place ?? {}
  const steps = [image.width, image.height].map((count) => count - 1 || 1)
  const shape = steps.map((count, axis) => count * metres[axis])
  const fits = sidesOf(room).map((side, axis) => side / shape[axis])
  const [wide, long] = fits.map(
    (fit, axis) => metres[axis] * (keepsShape ? Math.min(...fits) : fit),
  )
  const [x0, y0] = [Math.min(room[0], room[2]), Math.min(room[1], room[3])]
  const over = ([across, down]: number[]): Bounds =>
    [x0, y0, x0 + across * wide, y0 + down * long].map((edge) =>
      Number(edge.toPrecision(12)),
    ) as unknown as Bounds
  return { sampled: over(steps), whole: over(spansOf(image)) }
}

/**
 * The width in metres of a file that noiseloom baked with a `scale`, whose heights are then metres
 * too. Undefined for other files.
 */
function metresAcross({
  record: { bounds, scale, surface = 'plane' } = {},
}: Decoded): number | undefined {
  return isBounds(bounds) && typeof scale === 'number' && scale !== 1 && surface === 'plane'
    ? sidesOf(bounds)[0] * Math.abs(scale)
    : undefined
}

/**
 * The factor from a file's values to the world's units, with a notice if it is a guess. A
 * georeferenced file needs none, since it and its world are both in metres.
 */
function heightScaleOf(image: Decoded, graph: GraphJSON): [scale: number, guess?: string] {
  const world = worldOf(graph)
  const [low, high] = range(image)
  const [width] = sidesOf(world.bounds)
  if (image.place) return [1]
  if (metresAcross(image)) return [1 / world.scale]
  const white =
    low >= 0 && high <= 1 ? 1 : low >= 0 && high > HIGHEST_LAND ? Math.max(high, 65535) : undefined
  if (!white)
    return high - low > width ? [1 / world.scale, 'Its values are taken for metres.'] : [1]
  const scale = Number(
    ((DEFAULT_RELIEF * width * world.metres[0]) / world.scale / white).toPrecision(2),
  )
  return [
    scale,
    `White is taken for ${formatLength(scale * white * world.scale)}: the node after it sets that.`,
  ]
}

/**
 * Adds the nodes that read an image. In a graph with no output, the image becomes the world.
 * Returns the graph, the name of the last new node, and a notice of any guess.
 */
export function addImageNodes(
  given: GraphJSON,
  file: string,
  image: Decoded,
): [GraphJSON, string, string?] {
  const isWorld = given.output === undefined
  const { sampled, whole } = boundsFor(image, given.bounds ?? DEFAULT_BOUNDS, isWorld)
  const across = metresAcross(image)
  const isPicture = isColored(image)
  const settings = {
    // The suffix keeps a bake from having the same name as the file that it reads.
    name: fileNameOf(`${stemOf(file)}-world`),
    ...(across && { scale: Number((across / sidesOf(sampled)[0]).toPrecision(12)) }),
    clipped: true,
    view: isPicture ? 'Map' : 'Terrain',
  } as const
  const graph = isWorld ? withWorld({ ...given, bounds: sampled }, settings) : given
  const entries = entriesIn(graph, undefined)
  const free = (wanted: string): string => freeName(wanted, (other) => entries.has(other))
  const type = isPicture ? 'image' : 'heightmap'
  const [scale, guess] = isPicture ? [1] : heightScaleOf(image, graph)
  let name = free(type)
  const next = edited(graph, undefined, (steps) => {
    steps.add(type, {
      name,
      pixels: file,
      bounds: whole,
      ...(!isPicture && { interpolation: 'spline' }),
    })
    if (scale !== 1) name = steps.add('scaleBias', { name: free('relief'), source: name, scale })
    if (isWorld) steps.setOutput(name)
  })
  const isPaint = isPicture && !isWorld && !getOwn(graph.outputs, 'color')
  return [isPaint ? nameOutput(next, name, 'color') : next, name, guess]
}

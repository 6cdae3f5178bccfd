/** A dropped heightmap or picture, as nodes. */
import { type Bounds, type GraphJSON, range } from 'noiseloom'
import { edited, nameOutput } from './edits.ts'
import { DEFAULT_BOUNDS, entriesIn, freeName, own } from './graph.ts'
import { type Decoded, isColored, spansOf } from './images.ts'
import { lengthText } from './numbers.ts'
import { fileNameOf, isBounds, sidesOf, withWorld, worldOf } from './world.ts'

/** Black to white, as a share of the width, until the user says otherwise. */
const USUAL_RELIEF = 0.12

/** No land has more metres than this, so such values are levels. */
const HIGHEST = 9000

const stemOf = (file: string): string => file.replace(/\.[^.]*$/, '')

/** Where its samples lie: over all of `room`, or the largest rectangle of its shape in a corner of that. Its node needs the `whole`. */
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

/** A bake of ours with a scale has heights in metres, and says how wide it is. */
function metresAcross({
  record: { bounds, scale, surface = 'plane' } = {},
}: Decoded): number | undefined {
  return isBounds(bounds) && typeof scale === 'number' && scale !== 1 && surface === 'plane'
    ? sidesOf(bounds)[0] * Math.abs(scale)
    : undefined
}

/** What takes a file's values to the world's units, and what to say of a guess. One that knows its place is in metres, and so is its world. */
function reliefOf(image: Decoded, graph: GraphJSON): [scale: number, guess?: string] {
  const [world, [low, high]] = [worldOf(graph), range(image)]
  const [width] = sidesOf(world.bounds)
  if (image.place) return [1]
  if (metresAcross(image)) return [1 / world.scale]
  const white =
    low >= 0 && high <= 1 ? 1 : low >= 0 && high > HIGHEST ? Math.max(high, 65535) : undefined
  if (!white)
    return high - low > width ? [1 / world.scale, 'Its values are taken for metres.'] : [1]
  const scale = Number(
    ((USUAL_RELIEF * width * world.metres[0]) / world.scale / white).toPrecision(2),
  )
  return [
    scale,
    `White is taken for ${lengthText(scale * white * world.scale)}: the node after it sets that.`,
  ]
}

/** In a graph with no output, the image becomes the world. Gives the name of the node to go on from, and what was guessed. */
export function placeImage(
  given: GraphJSON,
  file: string,
  image: Decoded,
): [GraphJSON, string, string?] {
  const isWorld = given.output === undefined
  const { sampled, whole } = boundsFor(image, given.bounds ?? DEFAULT_BOUNDS, isWorld)
  const across = metresAcross(image)
  const isPicture = isColored(image)
  const look = {
    // Or a bake would take the name of the file that it reads.
    name: fileNameOf(`${stemOf(file)}-world`),
    ...(across && { scale: Number((across / sidesOf(sampled)[0]).toPrecision(12)) }),
    clipped: true,
    view: isPicture ? 'Map' : 'Terrain',
  } as const
  const graph = isWorld ? withWorld({ ...given, bounds: sampled }, look) : given
  const entries = entriesIn(graph, undefined)
  const free = (wanted: string): string => freeName(wanted, (other) => entries.has(other))
  const type = isPicture ? 'image' : 'heightmap'
  const [scale, guess] = isPicture ? [1] : reliefOf(image, graph)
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
  const isPaint = isPicture && !isWorld && !own(graph.outputs, 'color')
  return [isPaint ? nameOutput(next, name, 'color') : next, name, guess]
}

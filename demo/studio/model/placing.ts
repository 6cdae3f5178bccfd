/** A dropped heightmap or picture, as nodes. */
import { type Bounds, type GraphJSON, range } from 'noiseloom'
import { edited, nameOutput } from './edits.ts'
import { DEFAULT_BOUNDS, entriesIn, freeName, own } from './graph.ts'
import { type Decoded, isColored, spansOf } from './images.ts'
import { fileNameOf, sidesOf, withWorld, worldOf } from './world.ts'

/** Black to white, as a share of the width, until the user says otherwise. */
const USUAL_RELIEF = 0.12

const stemOf = (file: string): string => file.replace(/\.[^.]*$/, '')

/** The largest rectangle of its shape in a corner of `room`, up to its last samples; and the bounds that its node needs for that. */
function boundsFor(image: Decoded, room: Bounds): { sampled: Bounds; whole: Bounds } {
  const { metres = [1, 1] } = image.place ?? {}
  const steps = [image.width, image.height].map((count) => count - 1 || 1)
  const shape = steps.map((count, axis) => count * metres[axis])
  const fit = Math.min(...sidesOf(room).map((side, axis) => side / shape[axis]))
  const [x0, y0] = [Math.min(room[0], room[2]), Math.min(room[1], room[3])]
  const over = ([across, down]: number[]): Bounds =>
    [x0, y0, x0 + across * metres[0] * fit, y0 + down * metres[1] * fit].map((edge) =>
      Number(edge.toPrecision(12)),
    ) as unknown as Bounds
  return { sampled: over(steps), whole: over(spansOf(image)) }
}

/** What takes a file's values to the world's units. One that knows its place is in metres, and so is its world. */
function reliefOf(image: Decoded, graph: GraphJSON): number {
  const [world, [low, high]] = [worldOf(graph), range(image)]
  const [width] = sidesOf(world.bounds)
  if (image.place) return 1
  if (low >= 0 && high <= 1)
    return Number(((USUAL_RELIEF * width * world.metres[0]) / world.scale).toPrecision(2))
  return high - low > width ? 1 / world.scale : 1
}

/** In a graph with no output, the image becomes the world. Gives the name of the node to go on from. */
export function placeImage(given: GraphJSON, file: string, image: Decoded): [GraphJSON, string] {
  const isWorld = given.output === undefined
  const { sampled, whole } = boundsFor(image, given.bounds ?? DEFAULT_BOUNDS)
  const isPicture = isColored(image)
  const look = {
    name: fileNameOf(stemOf(file)),
    clipped: true,
    view: isPicture ? 'Map' : 'Terrain',
  } as const
  const graph = isWorld ? withWorld({ ...given, bounds: sampled }, look) : given
  const entries = entriesIn(graph, undefined)
  const free = (wanted: string): string => freeName(wanted, (other) => entries.has(other))
  const type = isPicture ? 'image' : 'heightmap'
  let name = free(type)
  const next = edited(graph, undefined, (steps) => {
    steps.add(type, {
      name,
      pixels: file,
      bounds: whole,
      ...(!isPicture && { interpolation: 'spline' }),
    })
    const scale = isPicture ? 1 : reliefOf(image, graph)
    if (scale !== 1) name = steps.add('scaleBias', { name: free('relief'), source: name, scale })
    if (isWorld) steps.setOutput(name)
  })
  const isPaint = isPicture && !isWorld && !own(graph.outputs, 'color')
  return [isPaint ? nameOutput(next, name, 'color') : next, name]
}

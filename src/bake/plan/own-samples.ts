/** A heightmap file gives a bake its defaults, where it stands for the whole graph or lies under it. */

import type { Bounds, Node, OwnSamples } from '../../graph/field.ts'
import { isSimulated } from '../../graph/simulations.ts'
import { unmovedNodesOf } from '../../graph/unmoved.ts'
import { type Grid, gridOver } from '../../jobs/job.ts'
import { boundsOf, type Picture } from '../../nodes/images/sampling.ts'
import { heightmap } from '../../nodes/index.ts'
import type { Extent, Treatment } from '../files/members.ts'

/** The first heightmap that the field reads where it lies, and that does not repeat. */
export const heightmapUnder = (field: Node): Node | undefined =>
  unmovedNodesOf(field).find(({ type, args }) => type.ground && args.edges === 'clamp')

export function erodedArea(field: Node): readonly number[] | undefined {
  for (const { type, args } of unmovedNodesOf(field))
    if (isSimulated(type)) return type.simulatedBounds(args)
  return undefined
}

export function samplesOf({ samples, args }: Node): OwnSamples {
  const { pixels, bounds } = args as unknown as Picture
  const { width, height, inclusive } = pixels
  return (
    samples ?? {
      width,
      height,
      inclusive: !!(bounds && inclusive),
      bounds: boundsOf(args as unknown as Picture) as Bounds,
    }
  )
}

/** The field, with the grid of a georeferenced or loaded file under it. Any other heightmap leaves a bake's defaults as they are. */
export function withOwnGrid(field: Node): Node {
  const file = field.samples ? undefined : heightmapUnder(field)
  if (!file || !(file.samples ?? (file.args as unknown as Picture).pixels.place)) return field
  const samples = { ...samplesOf(file), range: undefined }
  return { ...field, samples, bounds: field.bounds ?? samples.bounds }
}

const ownGrid = ({ samples }: Node): Grid | undefined =>
  samples && gridOver(samples.bounds, samples.width, samples.height, samples.inclusive)

/** The size that keeps the file's resolution over some bounds, or, for a given width, its shape. */
export function ownSize(
  field: Node,
  [x0, y0, x1, y1]: Bounds,
  inclusive: boolean,
  width?: number,
): number[] {
  const { stepX, stepY, ...own } = ownGrid(field) as Grid
  // An inclusive grid of one row has no step to go by.
  if (
    width === undefined &&
    `${[x0, y0, x1, y1]}` === `${field.samples?.bounds}` &&
    inclusive === own.inclusive
  )
    return [own.width, own.height]
  const spans = [Math.abs((x1 - x0) / stepX), Math.abs((y1 - y0) / stepY)]
  const zoom = width === undefined ? 1 : (width - +inclusive) / spans[0]
  return spans.map((span) => Math.max(1, Math.round(span * zoom) + +inclusive))
}

/** Its levels keep their meaning, so that they come back as they were. */
export function ownRange(
  { samples }: Node,
  { range, normals, scale = 1 }: Treatment,
): Treatment['range'] {
  if (range || normals || !samples?.range || !scale) return range
  const [low, high] = samples.range.map((end) => end * scale).sort((a, b) => a - b)
  return low < high ? [low, high] : undefined
}

/** Fills in the size and the edges that keep a heightmap file's own samples. */
export function withOwnSamples(field: Node, extent: Extent): Extent {
  const { samples } = field
  if (!samples) return extent
  const { bounds = field.bounds as Bounds, inclusive = samples.inclusive } = extent
  const [width, height] = ownSize(field, bounds, inclusive, extent.width)
  return { ...extent, inclusive, width: extent.width ?? width, height: extent.height ?? height }
}

/** Where every sample of the grid lies on one of the file's, the same field with no interpolation to round them. */
export function exactOn(field: Node, grid: Grid): Node {
  const own = ownGrid(field)
  if (!own || !field.type.ground) return field
  const lastOf = (start: number, step: number, count: number): number[] => [
    start,
    start + step,
    start + step * (count - 1),
  ]
  const indices = [
    ...lastOf(grid.x0, grid.stepX, grid.width).map((x) => (x - own.x0) / own.stepX),
    ...lastOf(grid.y0, grid.stepY, grid.height).map((y) => (y - own.y0) / own.stepY),
  ]
  const coincides = indices.every((index) => Math.abs(index - Math.round(index)) < 1e-4)
  return coincides ? (heightmap({ ...field.args, interpolation: 'nearest' }) as Node) : field
}

/** A heightmap file gives a bake its defaults, where it stands for the whole graph or lies under it. */

import type { Bounds, Node, OwnSamples } from '../../graph/field.ts'
import { isSimulated } from '../../graph/simulations.ts'
import { unmovedNodesOf } from '../../graph/unmoved.ts'
import { type Grid, gridOver } from '../../jobs/job.ts'
import { boundsOf, type Picture } from '../../nodes/images/sampling.ts'
import { heightmap } from '../../nodes/index.ts'
import type { Extent, Treatment } from '../files/output-specs.ts'

/** Returns the first non-repeating heightmap that the field reads without crossing a coordinate transform. */
export const heightmapUnder = (field: Node): Node | undefined =>
  unmovedNodesOf(field).find(({ type, args }) => type.ground && args.edges === 'clamp')

/** Returns the bounds of the first simulation that the field reads without crossing a coordinate transform. */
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

/**
 * Returns the field with the grid of the georeferenced or loaded file that it reads. Any other heightmap
 * leaves a bake's defaults alone.
 */
export function withOwnGrid(field: Node): Node {
  const file = field.samples ? undefined : heightmapUnder(field)
  if (!file || !(file.samples ?? (file.args as unknown as Picture).pixels.place)) return field
  const samples = { ...samplesOf(file), range: undefined }
  return { ...field, samples, bounds: field.bounds ?? samples.bounds }
}

const ownGrid = ({ samples }: Node): Grid | undefined =>
  samples && gridOver(samples.bounds, samples.width, samples.height, samples.inclusive)

/** Returns the size that keeps the file's resolution over some bounds, or, for a given width, its shape. */
export function ownSize(
  field: Node,
  [x0, y0, x1, y1]: Bounds,
  inclusive: boolean,
  width?: number,
): number[] {
  const { stepX, stepY, ...fileGrid } = ownGrid(field) as Grid
  // An inclusive grid of one row has no step to go by.
  if (
    width === undefined &&
    `${[x0, y0, x1, y1]}` === `${field.samples?.bounds}` &&
    inclusive === fileGrid.inclusive
  )
    return [fileGrid.width, fileGrid.height]
  const spans = [Math.abs((x1 - x0) / stepX), Math.abs((y1 - y0) / stepY)]
  const zoom = width === undefined ? 1 : (width - +inclusive) / spans[0]
  return spans.map((span) => Math.max(1, Math.round(span * zoom) + +inclusive))
}

/**
 * Defaults the range to the heightmap file's own, scaled, so that its integer levels are written back
 * unchanged.
 */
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

/**
 * Switches a heightmap to nearest-neighbour sampling if every grid point lies on one of its samples, so
 * that interpolation cannot round them.
 */
export function exactOn(field: Node, grid: Grid): Node {
  const fileGrid = ownGrid(field)
  if (!fileGrid || !field.type.ground) return field
  const firstSecondAndLast = (start: number, step: number, count: number): number[] => [
    start,
    start + step,
    start + step * (count - 1),
  ]
  const indices = [
    ...firstSecondAndLast(grid.x0, grid.stepX, grid.width).map(
      (x) => (x - fileGrid.x0) / fileGrid.stepX,
    ),
    ...firstSecondAndLast(grid.y0, grid.stepY, grid.height).map(
      (y) => (y - fileGrid.y0) / fileGrid.stepY,
    ),
  ]
  const coincides = indices.every((index) => Math.abs(index - Math.round(index)) < 1e-4)
  return coincides ? (heightmap({ ...field.args, interpolation: 'nearest' }) as Node) : field
}

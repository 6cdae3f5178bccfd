/** A heightmap file that stands for a whole graph gives a bake its defaults. */
import type { Bounds, Node } from '../graph/field.ts'
import { heightmap } from '../nodes/index.ts'
import { type Grid, gridOver } from './job.ts'
import type { PlanOptions } from './options.ts'

function ownGrid({ samples, bounds }: Node): Grid | undefined {
  return samples && bounds && gridOver(bounds, samples.width, samples.height, samples.inclusive)
}

/** The size that keeps the file's resolution over some bounds, or, for a given width, its shape. */
export function ownSize(
  field: Node,
  [x0, y0, x1, y1]: Bounds,
  inclusive: boolean,
  width?: number,
): number[] {
  const { stepX, stepY } = ownGrid(field) as Grid
  const spans = [Math.abs((x1 - x0) / stepX), Math.abs((y1 - y0) / stepY)]
  const zoom = width === undefined ? 1 : (width - +inclusive) / spans[0]
  return spans.map((span) => Math.max(1, Math.round(span * zoom) + +inclusive))
}

/** Its levels keep their meaning, so that they come back as they were. */
export function ownRange(
  { samples }: Node,
  { range, normals, scale = 1 }: PlanOptions,
): PlanOptions['range'] {
  if (range || normals || !samples?.range || !scale) return range
  const [low, high] = samples.range.map((end) => end * scale).sort((a, b) => a - b)
  return low < high ? [low, high] : undefined
}

export function withOwnSamples(field: Node, options: PlanOptions): PlanOptions {
  const { samples } = field
  if (!samples || (options.surface ?? 'plane') !== 'plane') return options
  const { bounds = field.bounds as Bounds, inclusive = samples.inclusive } = options
  const isWhole = !options.bounds && options.width === undefined
  const [width, height] = isWhole
    ? [samples.width, samples.height]
    : ownSize(field, bounds, inclusive, options.width)
  return { ...options, inclusive, width: options.width ?? width, height: options.height ?? height }
}

/** Where every sample of the grid lies on one of the file's, the same field with no interpolation to round them. */
export function exactOn(field: Node, grid: Grid): Node {
  const own = ownGrid(field)
  if (!own) return field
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

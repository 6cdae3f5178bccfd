/** Where an erosion's grid lies. It depends on the node alone, never on a bake. */
import { DEFAULT_BOUNDS } from '../../../graph/bounds.ts'
import { isNode, type Scalar } from '../../../graph/field.ts'
import { groundOf } from '../../../graph/ground.ts'
import type { Sampling } from '../../../graph/simulations.ts'
import { unmovedNodesOf } from '../../../graph/unmoved.ts'
import { COARSEST } from '../../../simulation/erosion/index.ts'
import { boundsOf, type Picture } from '../../images/sampling.ts'

export interface SiteArgs {
  readonly source: Scalar
  readonly bounds: readonly number[] | null
  readonly resolution: number
}

export interface ErosionSite {
  readonly bounds: readonly number[]
  /** The number of cells along the longer side of the bounds: a power of two. */
  readonly cells: number
  /** The cells outside the bounds, on each side. */
  readonly margin: number
  readonly grid: Sampling['grid']
}

/**
 * Returns an erosion's bounds: those given, else those of a heightmap that it reads, else the
 * default.
 */
export function boundsFor({ source, bounds }: Omit<SiteArgs, 'resolution'>): readonly number[] {
  const heightmap = isNode(source)
    ? unmovedNodesOf(source).find(({ type }) => type.ground)
    : undefined
  return bounds ?? (heightmap ? boundsOf(heightmap.args as unknown as Picture) : DEFAULT_BOUNDS)
}

/** Lays out an erosion's grid. Pass `cells` for another resolution over the same area. */
export function siteOf(
  args: SiteArgs,
  cells = 2 ** Math.round(Math.log2(args.resolution)),
): ErosionSite {
  const bounds = boundsFor(args)
  const metres = groundOf(args.source)?.metres ?? [1, 1]
  const lengths = [0, 1].map((axis) => Math.abs(bounds[axis + 2] - bounds[axis]) * metres[axis])
  // Each side is a whole number of the coarsest cells, so that each finer grid exactly doubles the
  // previous one.
  const [columns, rows] = lengths.map(
    (length) =>
      (cells / COARSEST) * Math.max(1, Math.round((COARSEST * length) / Math.max(...lengths))),
  )
  const margin = (2 * cells) / COARSEST
  const stepX = (bounds[2] - bounds[0]) / columns
  const stepY = (bounds[3] - bounds[1]) / rows
  const [width, height] = [columns, rows].map((count) => count + 2 * margin + 1)
  return {
    bounds,
    cells,
    margin,
    grid: {
      width,
      height,
      stepX,
      stepY,
      x0: bounds[0] - margin * stepX,
      y0: bounds[1] - margin * stepY,
    },
  }
}

/**
 * Cuts a grid into blocks. A sample's anchor depends only on its index, so the result is bit for bit
 * the same however the grid is cut.
 */
import type { Grid } from '../jobs/job.ts'

/** A rectangle of samples that is computed at once. `x` and `y` are multiples of four. */
export interface Block {
  readonly x: number
  readonly y: number
  readonly width: number
  readonly height: number
}

/**
 * Returns the indices of the anchors that serve `length` samples from `start`, along one axis. Each
 * serves the `spacing` samples from its own index, and is a multiple of `spacing` once `shift` is
 * added.
 */
export function anchorsAlong(
  start: number,
  length: number,
  spacing: number,
  shift: number,
): number[] {
  const anchors: number[] = []
  const first = Math.floor((start + shift) / spacing) * spacing - shift
  for (let anchor = first; anchor < start + length; anchor += spacing) anchors.push(anchor)
  return anchors
}

export interface BlockLimits {
  readonly width: number
  readonly height: number
  readonly samples: number
}

const roundDownToFours = (count: number): number => Math.max(4, Math.floor(count / 4) * 4)

/**
 * Yields blocks in reading order. `budget` returns the samples allowed in the next block. Blocks are
 * as wide as the limits allow if four such rows fit the budget, and otherwise narrower and four rows
 * high.
 */
export function* cutIntoBlocks(
  grid: Grid,
  limits: BlockLimits,
  budget: () => number,
): Generator<Block> {
  for (let y = 0; y < grid.height; ) {
    const height = Math.min(
      roundDownToFours(budget() / limits.width),
      limits.height,
      grid.height - y,
    )
    for (let x = 0; x < grid.width; ) {
      const allowed = height > 4 ? Infinity : roundDownToFours(budget() / height)
      const width = Math.min(allowed, limits.width, grid.width - x)
      yield { x, y, width, height }
      x += width
    }
    y += height
  }
}

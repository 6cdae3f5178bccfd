/** Cuts a grid into pieces for an engine. Each sample keeps the anchor of its own index, so no cut changes a bit. */
import type { Grid } from '../jobs/job.ts'

/** In samples. `x` and `y` are multiples of four. */
export interface Block {
  readonly x: number
  readonly y: number
  readonly width: number
  readonly height: number
}

/** The anchors whose stretches cover a span. With `shift` added, each is a multiple of `spacing`. */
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

const byFours = (count: number): number => Math.max(4, Math.floor(count / 4) * 4)

/** Whole rows where the budget allows four or more; otherwise, parts of four rows. */
export function* cutIntoBlocks(
  grid: Grid,
  most: BlockLimits,
  budget: () => number,
): Generator<Block> {
  for (let y = 0; y < grid.height; ) {
    const height = Math.min(byFours(budget() / most.width), most.height, grid.height - y)
    for (let x = 0; x < grid.width; ) {
      const allowed = height > 4 ? Infinity : byFours(budget() / height)
      const width = Math.min(allowed, most.width, grid.width - x)
      yield { x, y, width, height }
      x += width
    }
    y += height
  }
}

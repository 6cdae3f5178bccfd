/** Bakes a grid on the SIMD engine. Each sample comes from the anchor of its own index. */

import { type Band, type Job, pointOf } from '../../bake/job.ts'
import { compile } from '../../graph/lower.ts'
import { anchorSpacing, probeOver } from '../anchor-spacing.ts'
import type { Pool } from '../pool.ts'
import { BLOCK_SIDE } from './codegen/memory.ts'
import type { Block, Task } from './runner.ts'
import { MOST_IN_TASK, programOf, referenceAt, SMALL_WORK, tablesFor } from './tasks.ts'

export function spacingOf({ field, grid, settings, spacing }: Job): number {
  const { main, params } = compile(field, 2, settings)
  const inputs = params.inputs(settings)
  return spacing ?? anchorSpacing(main, inputs, probeOver(grid, referenceAt(main, inputs)))
}

interface Span {
  readonly start: number
  readonly length: number
  /** Its place among the anchors. */
  readonly anchor: number
}

/** Cuts `count` samples from `first` at each anchor, and wherever a block would be too long. */
function cutAxis(
  first: number,
  count: number,
  spacing: number,
  step: number,
): { anchors: number[]; spans: Span[]; offsets: Float32Array } {
  const anchors: number[] = []
  const spans: Span[] = []
  const offsets = new Float32Array(count)
  for (let start = 0; start < count; ) {
    const past = (first + start) % spacing
    const length = Math.min(spacing - past, BLOCK_SIDE, count - start)
    if (anchors.at(-1) !== start - past) anchors.push(start - past)
    spans.push({ start, length, anchor: anchors.length - 1 })
    for (let place = 0; place < length; place++) offsets[start++] = (past + place) * step
  }
  return { anchors, spans, offsets }
}

export async function* simdBands(
  pool: Pool,
  job: Job,
  signal?: AbortSignal,
  into?: Float32Array,
): AsyncGenerator<Band> {
  const { grid, settings } = job
  const { width, height, first } = grid
  const { main, params, cost } = compile(job.field, 2, settings)
  const [inputs, program, spacing] = [params.inputs(settings), programOf(main), spacingOf(job)]
  const across = cutAxis(first[0], width, spacing, grid.stepX)
  const isSmall = width * height * cost.work < SMALL_WORK
  const samples = Math.min(
    MOST_IN_TASK.samples / grid.channels,
    MOST_IN_TASK.work / cost.work,
    (MOST_IN_TASK.tables / program.table.length) * spacing ** 2,
    isSmall ? Infinity : (width * height) / pool.size,
  )
  const rows = 2 ** Math.floor(Math.log2(Math.max(samples / width, 1)))

  function taskAt(place: number): Omit<Task, 'data'> {
    const top = place * rows
    const down = cutAxis(first[1] + top, Math.min(rows, height - top), spacing, grid.stepY)
    const anchors = down.anchors.flatMap((j) =>
      across.anchors.map((i) => pointOf(grid, i, top + j)),
    )
    const blocks = down.spans.flatMap((y) =>
      across.spans.flatMap(
        (x): Block => [
          y.anchor * across.anchors.length + x.anchor,
          x.start,
          y.start,
          x.length,
          y.length,
        ],
      ),
    )
    return {
      ...tablesFor(program, inputs, anchors),
      offsets: [across.offsets, down.offsets],
      blocks: Int32Array.from(blocks),
      width,
      height: down.offsets.length,
    }
  }

  let firstRow = 0
  const runnable = await program.runnable(inputs, true)
  for await (const done of pool.run(
    { runnable, count: Math.ceil(height / rows), taskAt, isSmall, into },
    signal,
  )) {
    yield { ...done, firstRow }
    firstRow += rows
  }
}

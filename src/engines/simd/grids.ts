/** Bakes a grid on the SIMD engine. Each sample comes from the anchor of its own index. */

import { spacingOf } from '../../bake/anchor-spacing.ts'
import { digestRows } from '../../bake/digest.ts'
import type { Band } from '../../bake/engine.ts'
import { type Job, pointOf } from '../../bake/job.ts'
import { compile } from '../../graph/lower.ts'
import { evaluateFast } from '../../nodes/shared/float64/twins.ts'
import { anchorsAlong } from '../cutting.ts'
import { BLOCK_SIDE } from './codegen/memory.ts'
import type { Piece, Task } from './runner.ts'
import { MOST_IN_TASK, programOf, type SimdPool, SMALL_WORK, tablesFor } from './tasks.ts'

/** With closer anchors, or more code, than these, float64 is done sooner than SIMD. */
const [LEAST_SPACING, MOST_CODE] = [8, 200_000]

export const needsFloat64 = (job: Job): boolean =>
  spacingOf(job, evaluateFast) < LEAST_SPACING ||
  compile(job.field, 2, job.settings).cost.code > MOST_CODE

interface Span {
  readonly start: number
  readonly length: number
  /** Its index among the anchors. */
  readonly anchor: number
}

/** Cuts `count` samples from `first` at each anchor, and wherever a block would be too long. */
function cutAxis(
  first: number,
  count: number,
  spacing: number,
  step: number,
): { anchors: number[]; spans: Span[]; offsets: Float32Array } {
  const anchors = anchorsAlong(0, count, spacing, first)
  const spans: Span[] = []
  const offsets = new Float32Array(count)
  for (const [anchor, at] of anchors.entries()) {
    const end = Math.min(at + spacing, count)
    for (let start = Math.max(at, 0); start < end; start += BLOCK_SIDE)
      spans.push({ start, length: Math.min(BLOCK_SIDE, end - start), anchor })
    for (let index = Math.max(at, 0); index < end; index++) offsets[index] = (index - at) * step
  }
  return { anchors, spans, offsets }
}

export async function* simdBands(
  pool: SimdPool,
  job: Job,
  signal?: AbortSignal,
  into?: Float32Array,
): AsyncGenerator<Band> {
  const { grid, settings } = job
  const { width, height, first } = grid
  const { main, params, cost } = compile(job.field, 2, settings)
  const [inputs, program, spacing] = [
    params.inputs(settings),
    programOf(main),
    spacingOf(job, evaluateFast),
  ]
  const across = cutAxis(first[0], width, spacing, grid.stepX)
  const isSmall = width * height * cost.work < SMALL_WORK
  const samples = Math.min(
    MOST_IN_TASK.samples / grid.channels,
    MOST_IN_TASK.work / cost.work,
    (MOST_IN_TASK.tables / program.table.length) * spacing ** 2,
    isSmall ? Infinity : (width * height) / pool.size,
  )
  const rows = 2 ** Math.floor(Math.log2(Math.max(samples / width, 1)))
  const digests =
    job.digests && rows >= Math.min(digestRows(job.digests), height) ? job.digests : undefined

  function taskAt(turn: number): Task & { length: number } {
    const top = turn * rows
    const down = cutAxis(first[1] + top, Math.min(rows, height - top), spacing, grid.stepY)
    const anchors = down.anchors.flatMap((j) =>
      across.anchors.map((i) => pointOf(grid, i, top + j)),
    )
    const blocks = down.spans.flatMap((y) =>
      across.spans.flatMap(
        (x): Piece => [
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
      firstRow: top,
      digests,
      width,
      height: down.offsets.length,
      length: width * down.offsets.length * grid.channels,
    }
  }

  let firstRow = 0
  const runnable = await program.runnable(inputs, true)
  for await (const done of pool.run(
    { setup: runnable, count: Math.ceil(height / rows), taskAt, isSmall, into },
    signal,
  )) {
    yield { ...done, firstRow }
    firstRow += rows
  }
}

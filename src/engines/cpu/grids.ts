/** Bakes a grid on the SIMD engine. Each sample comes from the anchor of its own index. */

import { compile } from '../../graph/lower.ts'
import { spacingOf } from '../../jobs/anchor-spacing.ts'
import { digestRows, spareFor } from '../../jobs/digest.ts'
import type { Band } from '../../jobs/engine.ts'
import { type Grid, type Job, pointOf } from '../../jobs/job.ts'
import { settingsOfSlices } from '../../jobs/slices.ts'
import { anchorsAlong } from '../cutting.ts'
import { pause } from '../threads/pause.ts'
import { coarseProgramOf } from './coarse.ts'
import { BLOCK_SIDE, COARSE_BLOCK_ROWS } from './codegen/memory.ts'
import type { SimdProgram } from './program.ts'
import type { BlockSpec, Task } from './runner.ts'
import {
  type AnchorInputs,
  MOST_IN_TASK,
  mostWork,
  programOf,
  type SimdPool,
  SMALL_WORK,
  tablesFor,
} from './tasks.ts'

/** With anchors fewer samples apart than this, float64 is faster than SIMD. */
const LEAST_SPACING = 8
/** With more operations in the code than this, float64 finishes sooner than SIMD. */
const MOST_CODE = 200_000

export const needsFloat64 = (job: Job): boolean =>
  spacingOf(job) < LEAST_SPACING || compile(job.field, 2, job.settings).cost.code > MOST_CODE

interface Span {
  readonly start: number
  readonly length: number
  /** The index of the span's anchor. */
  readonly anchor: number
}

/** Cuts `count` samples from `first` at each anchor, and wherever a block would be too long. */
function cutAxis(
  first: number,
  count: number,
  spacing: number,
  step: number,
  longest = BLOCK_SIDE,
): { anchors: number[]; spans: Span[]; offsets: number[] } {
  const anchors = anchorsAlong(0, count, spacing, first)
  const spans: Span[] = []
  const offsets: number[] = []
  for (const [anchor, anchorAt] of anchors.entries()) {
    const end = Math.min(anchorAt + spacing, count)
    for (let start = Math.max(anchorAt, 0); start < end; start += longest)
      spans.push({ start, length: Math.min(longest, end - start), anchor })
    for (let index = Math.max(anchorAt, 0); index < end; index++)
      offsets.push((index - anchorAt) * step)
  }
  return { anchors, spans, offsets }
}

/** Some rows of one slice. */
interface Slab {
  readonly inputs: readonly number[]
  readonly top: number
  readonly rows: number
}

/** Returns a function that builds one task from slabs, which it stacks vertically. */
function taskMaker(
  grid: Grid,
  spacing: number,
  program: SimdProgram,
): (slabs: readonly Slab[]) => Task & { length: number } {
  const { width, channels, first } = grid
  const across = cutAxis(first[0], width, spacing, grid.stepX)
  return (slabs) => {
    const anchorInputs: AnchorInputs[] = []
    const blocks: number[] = []
    let height = 0
    // The slabs of one task are the same rows of different slices, so they are cut alike.
    const [{ top, rows }] = slabs
    const longest = program.stride && COARSE_BLOCK_ROWS
    const down = cutAxis(first[1] + top, rows, spacing, grid.stepY, longest)
    // One array holds the columns' offsets and then the rows', since each allocation is felt by a small chunk.
    const offsets = new Float32Array(width + slabs.length * rows)
    offsets.set(across.offsets)
    for (const { inputs } of slabs) {
      for (const y of down.spans)
        for (const x of across.spans) {
          const table = anchorInputs.length + y.anchor * across.anchors.length + x.anchor
          blocks.push(
            ...([table, x.start, height + y.start, x.length, y.length] satisfies BlockSpec),
          )
        }
      for (const j of down.anchors)
        for (const i of across.anchors) anchorInputs.push([inputs, ...pointOf(grid, i, top + j)])
      offsets.set(down.offsets, width + height)
      height += rows
    }
    const { tables, tableLength } = tablesFor(program, anchorInputs)
    return {
      tables,
      tableLength,
      offsets: [offsets.subarray(0, width), offsets.subarray(width)],
      steps: [grid.stepX, grid.stepY],
      blocks,
      width,
      height,
      length: width * height * channels,
    }
  }
}

export async function* simdBands(
  pool: SimdPool,
  job: Job,
  signal?: AbortSignal,
  into?: Float32Array,
): AsyncGenerator<Band> {
  const { grid } = job
  const slices = settingsOfSlices(job)
  const { width, height } = grid
  const { main, params, cost } = compile(job.field, 2, job.settings)
  const samples = width * height * slices.length
  const isSmall = pool.size === 0 || samples * cost.work < SMALL_WORK
  if (samples * cost.work > pool.size * SMALL_WORK) pool.start()
  const spacing = spacingOf(job)
  await pause()
  const program = (!job.slices && coarseProgramOf(job)) || programOf(main)
  await pause()
  const inputs = slices.map((settings) => params.inputs(settings))
  const runnables = inputs.map((sliceInputs) => program.runnable(sliceInputs, true))
  // Size the tasks: bound their samples, operations and tables, and leave work for every thread.
  const taskSamples = Math.min(
    MOST_IN_TASK.samples / grid.channels,
    mostWork(isSmall) / cost.work,
    (MOST_IN_TASK.tables / program.table.length) * spacing ** 2,
    isSmall ? Infinity : samples / pool.size,
  )
  const rows = 2 ** Math.floor(Math.log2(Math.max(taskSamples / width, program.stride ?? 1)))
  // Threads can digest their own rows only if a task holds whole pieces.
  const digests =
    job.digests && rows >= Math.min(digestRows(job.digests), height) ? job.digests : undefined
  const taskOf = taskMaker(grid, spacing, program)
  const tasksInSlice = Math.ceil(height / rows)
  const slicesInTask = Math.max(1, Math.floor(rows / height))

  let firstRow = 0
  // Consecutive slices that use the same compiled code can share tasks.
  for (let start = 0, end = 0; start < slices.length; start = end) {
    while (runnables[end] === runnables[start]) end++
    const taskAt = (index: number): Task & { length: number } => {
      const from = start + Math.floor(index / tasksInSlice) * slicesInTask
      const top = (index % tasksInSlice) * rows
      const slabs = inputs
        .slice(from, Math.min(from + slicesInTask, end))
        .map((sliceInputs) => ({ inputs: sliceInputs, top, rows: Math.min(rows, height - top) }))
      const task = taskOf(slabs)
      return digests
        ? { ...task, firstRow: top, digests, spare: spareFor(task.length, digests) }
        : task
    }
    const count = tasksInSlice * Math.ceil((end - start) / slicesInTask)
    const output = into?.subarray(firstRow * width * grid.channels)
    for await (const done of pool.run(
      { setup: await runnables[start], count, taskAt, isSmall, into: output },
      signal,
    )) {
      const { data, extremes } = done
      yield { firstRow, data, extremes, digests: done.digests }
      firstRow += data.length / width / grid.channels
    }
  }
}

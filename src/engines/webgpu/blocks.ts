/** Computes blocks of a grid or a volume, each sample from the anchor of its own index. */

import { type Compiled, compile } from '../../graph/lower.ts'
import { spacingOf } from '../../jobs/anchor-spacing.ts'
import { bandRows, type Grid, type Job, pointOf } from '../../jobs/job.ts'
import { settingsOfSlices } from '../../jobs/slices.ts'
import { anchorsAlong, type Block, type BlockLimits } from '../cutting.ts'
import type { BlockSource, Read } from '../gpu/block-bands.ts'
import { Pace } from '../gpu/pace.ts'
import {
  type Anchoring,
  anchoringOf,
  type BakeShader,
  BLOCK_WORDS,
  bakeShader,
  WORKGROUP,
} from './bake-shader.ts'
import { BUFFER, type Device } from './device.ts'
import { compileCompute, UNIFORM_ROWS, uploadTables } from './program.ts'
import { startRead } from './readback.ts'

const [WIDEST_BLOCK, HIGHEST_BLOCK] = [2 ** 14, 2 ** 11]
const MOST_TABLE_ROWS = 2 ** 18
/** In numbers: every device binds a storage buffer at multiples of this. */
const BINDING_STEP = 64

/** Where a block's samples go: a buffer, the place of the first, and the numbers from one row, and one sample, to the next. */
export interface Place {
  readonly buffer: GPUBuffer
  readonly start: number
  readonly rowLength: number
  readonly lanes: number
}

interface Plan extends BakeShader {
  readonly pace: Pace
}

type Variants = Partial<Record<Anchoring, Plan>>

const plans = new WeakMap<Device, WeakMap<Compiled, Variants>>()

/** Remembered, so that a second bake of a field starts at once and at full pace. */
function planFor(device: Device, compiled: Compiled, anchoring: Anchoring): Plan {
  const known = plans.get(device) ?? new WeakMap<Compiled, Variants>()
  const variants = known.get(compiled) ?? {}
  plans.set(device, known.set(compiled, variants))
  variants[anchoring] ??= { ...bakeShader(compiled, anchoring), pace: new Pace(compiled.cost.work) }
  return variants[anchoring]
}

/** Cuts a block at the middle one of its anchors. */
function halves(block: Block, xs: number[], ys: number[]): Block[] {
  const [anchors, from, length] =
    ys.length > 1 ? ([ys, 'y', 'height'] as const) : ([xs, 'x', 'width'] as const)
  const cut = anchors[anchors.length >> 1]
  return [
    { ...block, [length]: cut - block[from] },
    { ...block, [from]: cut, [length]: block[from] + block[length] - cut },
  ]
}

export interface Blocks extends BlockSource {
  /** Submits the work for a block. */
  compute(block: Block, place: Place): void
  /** The same, into a buffer of our own, with so many numbers to a row and to a sample. */
  computeAside(block: Block, rowLength: number, lanes: number): GPUBuffer
}

/** The slices of a volume lie one below the other, in one tall grid. */
export async function compileBlocks(device: Device, job: Job): Promise<Blocks> {
  const { grid } = job
  const slices = settingsOfSlices(job)
  const spacing = spacingOf(job)
  const compiled = compile(job.field, 2, job.settings)
  const plan = planFor(device, compiled, anchoringOf(spacing))
  const { program, patch, textures, pace, tableType } = plan
  const shader = await compileCompute(device, plan, [tableType, 'uniform', 'storage'])
  const tall: Grid = { ...grid, height: grid.height * slices.length }

  function computeInSlice(block: Block, slice: number, place: Place): void {
    const { x, y, width, height } = block
    const top = y - (y % patch[1])
    const xs = anchorsAlong(x, width, spacing, grid.first[0])
    const ys = anchorsAlong(top, y + height - top, spacing, grid.first[1])
    if (tableType === 'uniform' && xs.length * ys.length * program.rows > UNIFORM_ROWS) {
      for (const half of halves(block, xs, ys)) {
        const start = place.start + (half.y - y) * place.rowLength + (half.x - x) * place.lanes
        computeInSlice(half, slice, { ...place, start })
      }
      return
    }
    const anchors = ys.flatMap((j) => xs.map((i) => pointOf(grid, i, j)))
    const { buffer, rowLength, lanes } = place
    const skipped = place.start - (place.start % BINDING_STEP)
    const [i, j] = [x - xs[0], y - ys[0]]
    const start = place.start - skipped
    const words = new Int32Array(BLOCK_WORDS)
    words.set([i, top - ys[0], i, j, i + width, j + height])
    new Float32Array(words.buffer).set([grid.stepX, grid.stepY], 6)
    words.set(
      [Math.log2(spacing), xs.length, start - j * rowLength - i * lanes, rowLength, lanes],
      8,
    )
    shader.dispatch(
      [
        uploadTables(device, plan, anchors, compiled.params.inputs(slices[slice])),
        device.upload('block', words.buffer, BUFFER.uniform),
        {
          buffer,
          offset: 4 * skipped,
          size: 4 * (start + (height - 1) * rowLength + width * lanes),
        },
      ],
      textures,
      Math.ceil(width / patch[0] / WORKGROUP[0]),
      Math.ceil((y + height - top) / patch[1] / WORKGROUP[1]),
    )
  }

  function compute(block: Block, place: Place): void {
    for (let row = 0; row < block.height; ) {
      const [slice, y] = [Math.floor((block.y + row) / grid.height), (block.y + row) % grid.height]
      const height = Math.min(grid.height - y, block.height - row)
      const start = place.start + row * place.rowLength
      computeInSlice({ ...block, y, height }, slice, { ...place, start })
      row += height
    }
  }

  function computeAside(block: Block, rowLength: number, lanes: number): GPUBuffer {
    const buffer = device.scratch(
      'samples',
      4 * rowLength * block.height,
      BUFFER.storage | BUFFER.copyFrom,
    )
    compute(block, { buffer, start: 0, rowLength, lanes })
    return buffer
  }

  function start(block: Block): Read {
    const lanes = grid.channels > 1 ? 4 : 1
    const rowLength = block.width * lanes
    return startRead(device, 4 * rowLength * block.height, () =>
      computeAside(block, rowLength, lanes),
    )
  }

  const most: BlockLimits = {
    width: Math.min(grid.width, WIDEST_BLOCK),
    height: Math.min(tall.height, bandRows(grid), HIGHEST_BLOCK),
    // A block that is four rows high still takes a whole anchor for each stretch that it crosses.
    samples: (MOST_TABLE_ROWS / Math.max(program.rows, 1)) * spacing * Math.min(spacing, 4),
  }
  return { grid: tall, pace, most, patch: { width: 1 }, start, compute, computeAside }
}

/** Computes blocks of a grid or a volume, each sample from the anchor of its own index. */

import { type Compiled, compile } from '../../graph/lower.ts'
import { spacingOf } from '../../jobs/anchor-spacing.ts'
import { bandRows, type Grid, type Job, pointOf } from '../../jobs/job.ts'
import { settingsOfSlices } from '../../jobs/slices.ts'
import { anchorsAlong, type Block, type BlockLimits } from '../cutting.ts'
import type { BlockSource, Read } from '../gpu-common/block-bands.ts'
import { Pace } from '../gpu-common/pace.ts'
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

/** The largest width and height of a block, in samples. */
const WIDEST_BLOCK = 2 ** 14
const HIGHEST_BLOCK = 2 ** 11
/** The most rows of uniform tables for one block: 4 MiB, at 16 bytes a row. */
const MOST_TABLE_ROWS = 2 ** 18
/** The alignment, in floats, at which every device can bind a storage buffer (256 bytes). */
const BINDING_STEP = 64

/** Where a block's samples are written. All offsets are in floats. */
export interface Place {
  readonly buffer: GPUBuffer
  /** The offset of the first sample. */
  readonly start: number
  /** The distance from one row to the next. */
  readonly rowLength: number
  /** The distance from one sample to the next. */
  readonly lanes: number
}

interface PacedShader extends BakeShader {
  readonly pace: Pace
}

type Variants = Partial<Record<Anchoring, PacedShader>>

const shaderCache = new WeakMap<Device, WeakMap<Compiled, Variants>>()

/**
 * Returns a field's shader and pace. They are cached, so that a second bake starts at once and with
 * full-sized draws.
 */
function pacedShaderFor(device: Device, compiled: Compiled, anchoring: Anchoring): PacedShader {
  const byProgram = shaderCache.get(device) ?? new WeakMap<Compiled, Variants>()
  const variants = byProgram.get(compiled) ?? {}
  shaderCache.set(device, byProgram.set(compiled, variants))
  variants[anchoring] ??= { ...bakeShader(compiled, anchoring), pace: new Pace(compiled.cost.work) }
  return variants[anchoring]
}

/** Cuts a block in two, at its middle anchor. */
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
  /** Like `compute`, but writes to a scratch buffer and returns it. `rowLength` and `lanes` are as in `Place`. */
  computeAside(block: Block, rowLength: number, lanes: number): GPUBuffer
}

/** Compiles a job for a device. A volume's slices are stacked into one tall grid. */
export async function compileBlocks(device: Device, job: Job): Promise<Blocks> {
  const { grid } = job
  const slices = settingsOfSlices(job)
  const spacing = spacingOf(job)
  const compiled = compile(job.field, 2, job.settings)
  const paced = pacedShaderFor(device, compiled, anchoringOf(spacing))
  const { program, patch, textures, pace, tableType } = paced
  const shader = await compileCompute(device, paced, [tableType, 'uniform', 'storage'])
  const tall: Grid = { ...grid, height: grid.height * slices.length }

  function computeInSlice(block: Block, slice: number, place: Place): void {
    const { x, y, width, height } = block
    const top = y - (y % patch[1])
    const xs = anchorsAlong(x, width, spacing, grid.first[0])
    const ys = anchorsAlong(top, y + height - top, spacing, grid.first[1])
    // Split a block whose tables would not fit in the uniform buffer.
    if (tableType === 'uniform' && xs.length * ys.length * program.rows > UNIFORM_ROWS) {
      for (const half of halves(block, xs, ys)) {
        const start = place.start + (half.y - y) * place.rowLength + (half.x - x) * place.lanes
        computeInSlice(half, slice, { ...place, start })
      }
      return
    }
    const anchors = ys.flatMap((j) => xs.map((i) => pointOf(grid, i, j)))
    const { buffer, rowLength, lanes } = place
    // Bind the buffer from the aligned offset at or before the block's first sample.
    const skipped = place.start - (place.start % BINDING_STEP)
    const [i, j] = [x - xs[0], y - ys[0]]
    const start = place.start - skipped
    // Fill `struct Block`, which `bake-shader.ts` declares.
    const words = new Int32Array(BLOCK_WORDS)
    words.set([i, top - ys[0], i, j, i + width, j + height])
    new Float32Array(words.buffer).set([grid.stepX, grid.stepY], 6)
    words.set(
      [Math.log2(spacing), xs.length, start - j * rowLength - i * lanes, rowLength, lanes],
      8,
    )
    shader.dispatch(
      [
        uploadTables(device, paced, anchors, compiled.params.inputs(slices[slice])),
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
      const slice = Math.floor((block.y + row) / grid.height)
      const y = (block.y + row) % grid.height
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

  const limits: BlockLimits = {
    width: Math.min(grid.width, WIDEST_BLOCK),
    height: Math.min(tall.height, bandRows(grid), HIGHEST_BLOCK),
    // A block may be only four rows high, yet needs a whole table for each anchor that it crosses.
    samples: (MOST_TABLE_ROWS / Math.max(program.rows, 1)) * spacing * Math.min(spacing, 4),
  }
  return { grid: tall, pace, limits, patch: { width: 1 }, start, compute, computeAside }
}

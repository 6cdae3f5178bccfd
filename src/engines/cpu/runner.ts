/** Runs compiled code over blocks of samples. */

import type { DigestTask } from '../threads/digest-thread.ts'
import type { Message, TaskResult } from '../threads/pool.ts'
import type { CoarseLayout } from './codegen/interpolate.ts'

/** A large resource: the module that reads it, and its memory, or its bytes where memory cannot be shared. */
export interface Import {
  readonly module: WebAssembly.Module
  readonly memory?: WebAssembly.Memory
  readonly bytes?: Uint8Array
}

export interface Runnable {
  readonly module: WebAssembly.Module
  readonly imports: readonly Import[]
  /** Data to copy in, and where. */
  readonly contents: readonly (readonly [Float32Array | Int32Array, number])[]
  /** The address of each axis's array of coordinates. */
  readonly axes: readonly number[]
  /** The address at which `scan` leaves the extremes. */
  readonly totals: number
  /** The address of the output. */
  readonly out: number
  readonly channels: number
  readonly isGrid: boolean
  /** Set if some values are interpolated from a coarse grid. */
  readonly coarse?: CoarseLayout
}

/**
 * Describes a block: the index of its table, where it begins among the coordinates and in the output,
 * and its size.
 */
export type BlockSpec = readonly [
  table: number,
  x: number,
  y: number,
  columns: number,
  rows: number,
]

export interface Task extends DigestTask {
  /** The anchors' uniform tables, concatenated, as raw bits. */
  readonly tables: Int32Array
  readonly tableLength: number
  /** Offsets from the anchors: of a grid's columns and its rows, or of each point along each axis. */
  readonly offsets: readonly Float32Array[]
  /** A grid's distance between samples, along x and y. */
  readonly steps?: readonly number[]
  /** Five numbers for each `BlockSpec`. */
  readonly blocks: readonly number[]
  readonly width: number
  readonly height: number
}

export function createRunner(): (message: Message<Runnable, Task>) => TaskResult {
  let code: Runnable
  let exports: { memory: WebAssembly.Memory } & Record<
    'block' | 'scan' | 'coarse' | 'widen',
    (...bytes: number[]) => void
  >

  /**
   * Computes a block's coarse samples, and interpolates along their rows. `firsts` are the offsets of
   * the block's first sample; the coarse samples begin one stride before it.
   */
  function runCoarse(
    { stride, address, rowBytes }: CoarseLayout,
    firsts: number[],
    sides: number[],
    steps: readonly number[],
  ): void {
    const floats = new Float32Array(exports.memory.buffer)
    const [columns, rows] = sides.map((side, axis) => {
      const count = (4 * Math.ceil(side / 4)) / stride + 3
      const first = Math.round(firsts[axis] / steps[axis])
      for (let index = 0; index < count; index++)
        floats[code.axes[axis] / 4 + index] = (first + (index - 1) * stride) * steps[axis]
      return count
    })
    exports.coarse(4 * columns, 4 * rows, address, rowBytes)
    exports.widen(4 * sides[0], rows * rowBytes)
  }

  return ({
    setup: runnable,
    tables,
    tableLength,
    offsets,
    steps = [],
    blocks,
    width,
    height,
    data,
  }) => {
    if (runnable) {
      code = runnable
      const fetches = code.imports.map(({ module, memory: shared, bytes = new Uint8Array() }) => {
        const memory =
          shared ?? new WebAssembly.Memory({ initial: Math.ceil(bytes.length / 65536) })
        new Uint8Array(memory.buffer).set(bytes)
        return new WebAssembly.Instance(module, { data: { memory } }).exports.fetch
      })
      const imports = { fetch: Object.fromEntries(fetches.entries()) }
      exports = new WebAssembly.Instance(code.module, imports).exports as typeof exports
    }
    const { memory, block, scan } = exports
    const { axes, totals, out, channels, isGrid } = code
    // Blocks are written four samples at a time, so each row is padded. `scan` removes the padding.
    const stride = (width + (-width & 3) + 16) * channels
    const missingBytes = out + 4 * stride * height - memory.buffer.byteLength
    if (missingBytes > 0) memory.grow(Math.ceil(missingBytes / 65536))
    const floats = new Float32Array(memory.buffer)
    const words = new Int32Array(memory.buffer)
    for (const [part, address] of runnable?.contents ?? [])
      words.set(new Int32Array(part.buffer, part.byteOffset, part.length), address / 4)
    for (let index = 0; index < blocks.length; index += 5) {
      const [table, x, y, columns, rows] = blocks.slice(index, index + 5)
      words.set(tables.subarray(table * tableLength, (table + 1) * tableLength))
      if (code.coarse)
        runCoarse(code.coarse, [offsets[0][x], offsets[1][y]], [columns, rows], steps)
      for (let axis = 0; axis < axes.length; axis++) {
        const part =
          isGrid && axis ? offsets[1].subarray(y, y + rows) : offsets[axis].subarray(x, x + columns)
        floats.set(part, axes[axis] / 4)
      }
      block(4 * columns, 4 * rows, out + 4 * (y * stride + x * channels), 4 * stride)
    }
    scan(out, out + 4 * stride * height, 4 * width * channels, 4 * stride)
    data.set(floats.subarray(out / 4, out / 4 + data.length))
    // `scan` leaves three vectors: the least values, the greatest, and zeros unless a sample is not finite.
    const extremes: [number, number] = [Infinity, -Infinity]
    for (let lane = totals / 4; lane < totals / 4 + 4; lane++) {
      const zeroOrNaN = floats[lane + 8]
      extremes[0] = Math.min(extremes[0], floats[lane] + zeroOrNaN)
      extremes[1] = Math.max(extremes[1], floats[lane + 4] + zeroOrNaN)
    }
    return { data, extremes }
  }
}

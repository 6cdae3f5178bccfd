/**
 * Bakes a grid on a GPU: cuts it into blocks, keeps several in flight, and joins them into bands. This
 * folder holds what WebGL and WebGPU share. Each supplies a `BlockSource`; `pace` sizes its draws,
 * `passes` handles jobs of many channels, and `recovering` checks the results and retries.
 */

import type { Band, BandOptions } from '../../jobs/engine.ts'
import { bandRows, type Grid } from '../../jobs/job.ts'
import { type Block, type BlockLimits, cutIntoBlocks } from '../cutting.ts'
import type { Pace } from './pace.ts'

/** A block on its way back from the GPU. */
export interface Read {
  ready(): Promise<void>
  /** Fills `samples` row by row, and ends the read. The array may be shorter than what was drawn. */
  take(samples: Float32Array): void
  /** Ends a read that will not be taken. */
  drop(): void
}

/** A job, compiled for a GPU. */
export interface BlockSource {
  readonly grid: Grid
  readonly pace: Pace
  /** The largest block that the device can compute. */
  readonly limits: BlockLimits
  /** Rows come back padded to a multiple of this width, and a vector's samples to four numbers. */
  readonly patch: { readonly width: number }
  start(block: Block): Read
}

/** One block is drawn while one is copied and one is read. */
const BLOCKS_IN_FLIGHT = 3

/** Touches each 4 KiB page, so that the system maps new memory while the GPU draws, and not while it waits. */
function touchPages(data: Float32Array): void {
  for (let index = 0; index < data.length; index += 1024) data[index] = 0
}

export async function* bakeBands(
  source: BlockSource,
  { signal, into, blockSamples = Infinity }: BandOptions & { readonly signal?: AbortSignal },
): AsyncGenerator<Band> {
  const { grid, pace, limits, patch } = source
  const { channels } = grid
  const rowLength = grid.width * channels
  const output = into ?? new Float32Array(rowLength * Math.min(bandRows(grid), grid.height))
  const inFlight: { block: Block; read: Read; began: number }[] = []
  let padded = new Float32Array(0)
  let lastFinish = 0

  function copy({ x, width, height }: Block, read: Read, band: Float32Array): void {
    const lanes = channels > 1 ? 4 : 1
    const drawnWidth = Math.ceil(width / patch.width) * patch.width
    const isInPlace = drawnWidth === grid.width && lanes === channels
    const length = drawnWidth * height * lanes
    if (!isInPlace && padded.length < length) padded = new Float32Array(length)
    read.take(isInPlace ? band : padded.subarray(0, length))
    for (let row = 0; row < height && !isInPlace; row++) {
      const drawn = padded.subarray(row * drawnWidth * lanes, (row * drawnWidth + width) * lanes)
      band.set(
        lanes === channels ? drawn : drawn.filter((_, index) => index % 4 < channels),
        row * rowLength + x * channels,
      )
    }
  }

  /** Waits for the oldest block, and copies it. Returns its band if that is now complete. */
  async function finishOldest(): Promise<Band | undefined> {
    const [{ block, read, began }] = inFlight
    const { x, y, width, height } = block
    const start = into ? y * rowLength : 0
    const data = output.subarray(start, start + height * rowLength)
    if (x === 0) touchPages(data)
    const idleSince = performance.now()
    await read.ready()
    signal?.throwIfAborted()
    const now = performance.now()
    pace.record(width * height, now - idleSince, now - Math.max(began, lastFinish))
    lastFinish = now
    copy(block, read, data)
    inFlight.shift()
    return x + width === grid.width ? { firstRow: y, data } : undefined
  }

  try {
    if (!pace.isMeasured) {
      // Drivers finish compiling on the first draw, which must not count as drawing time.
      const first = source.start({ x: 0, y: 0, width: 1, height: 1 })
      await first.ready()
      first.take(new Float32Array(1))
    }
    const budget = (): number => Math.min(pace.samples, limits.samples, blockSamples)
    const blocks = cutIntoBlocks(grid, limits, budget)
    const startNext = (): void => {
      const { done, value: block } = blocks.next()
      if (!done) inFlight.push({ block, began: performance.now(), read: source.start(block) })
    }
    for (let count = 0; count < BLOCKS_IN_FLIGHT; count++) startNext()
    while (inFlight.length > 0) {
      const band = await finishOldest()
      // The GPU gets more work before the caller takes its time over the band.
      startNext()
      if (band) yield band
    }
  } finally {
    for (const { read } of inFlight) read.drop()
  }
}

/** Bakes a grid on a device: cuts it into blocks, and keeps several under way at once. */
import { type Band, bandRows, type Grid, type Job } from '../bake/job.ts'
import { Baker, type Block } from './baker.ts'
import type { Device } from './device.ts'

import type { Read } from './readback.ts'

/** One block is drawn while one is copied and one is read. */
const BLOCKS_UNDER_WAY = 3

export interface BandOptions {
  readonly signal?: AbortSignal
  /** The whole grid. If given, bands are parts of it. */
  readonly into?: Float32Array
  /** Holds blocks to this size, where measured time would allow more. */
  readonly blockSamples?: number
}

const byFours = (count: number): number => Math.max(4, Math.floor(count / 4) * 4)

/** Whole rows where the budget allows four or more; otherwise, parts of four rows. */
function* cut(grid: Grid, most: Baker['most'], budget: () => number): Generator<Block> {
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

export async function* bakeBands(
  device: Device,
  job: Job,
  options: BandOptions = {},
): AsyncGenerator<Band> {
  const { grid } = job
  const { signal, into, blockSamples = Infinity } = options
  const baker = new Baker(device, job)
  const { pace } = baker
  const reused = into ?? new Float32Array(grid.width * Math.min(bandRows(grid), grid.height))
  const underWay: { block: Block; read: Read; began: number }[] = []
  let padded = new Float32Array(0)
  let lastFinish = 0

  function copy({ x, width, height }: Block, read: Read, band: Float32Array): void {
    const rowLength = Math.ceil(width / baker.patch.width) * baker.patch.width
    if (rowLength === grid.width) {
      read.take(band)
      return
    }
    if (padded.length < rowLength * height) padded = new Float32Array(rowLength * height)
    read.take(padded.subarray(0, rowLength * height))
    for (let row = 0; row < height; row++) {
      band.set(padded.subarray(row * rowLength, row * rowLength + width), row * grid.width + x)
    }
  }

  async function* finishOldest(): AsyncGenerator<Band> {
    const [{ block, read, began }] = underWay
    const { x, y, width, height } = block
    const idleSince = performance.now()
    await read.ready()
    signal?.throwIfAborted()
    const now = performance.now()
    pace.record(width * height, now - idleSince, now - Math.max(began, lastFinish))
    lastFinish = now
    const start = into ? y * grid.width : 0
    const data = reused.subarray(start, start + height * grid.width)
    copy(block, read, data)
    underWay.shift()
    if (x + width === grid.width) yield { firstRow: y, data }
  }

  try {
    if (!pace.isMeasured) {
      // Drivers finish compiling on the first draw, which must not count as drawing time.
      const first = baker.start({ x: 0, y: 0, width: 1, height: 1 })
      await first.ready()
      first.take(new Float32Array(1))
    }
    const budget = (): number => Math.min(pace.samples, baker.most.samples, blockSamples)
    for (const block of cut(grid, baker.most, budget)) {
      const began = performance.now()
      underWay.push({ block, began, read: baker.start(block) })
      if (underWay.length === BLOCKS_UNDER_WAY) yield* finishOldest()
    }
    while (underWay.length > 0) yield* finishOldest()
  } finally {
    for (const { read } of underWay) read.drop()
  }
}

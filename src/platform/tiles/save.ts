/** Cuts baked runs into tiles, has threads encode them, and writes each whole or not at all. */
import { mkdir, writeFile } from 'node:fs/promises'
import { dirname } from 'node:path'
import type { TileSet } from '../../bake/tiles/tile-set.ts'
import { digestPool, FEW_NUMBERS } from '../../engines/threads/digesting.ts'
import type { Threads } from '../../engines/threads/pool.ts'
import { createWriter } from '../../formats/create.ts'
import type { PieceWriter } from '../../formats/writer.ts'
import type { Digest } from '../../jobs/digest.ts'
import { explain, removeQuietly, renamePatiently } from '../files.ts'

/** Writes a file atomically. The temporary name is fixed, so the next run replaces whatever a killed one left. */
async function writeWhole(path: string, parts: Uint8Array[]): Promise<void> {
  let isFinished = false
  try {
    await mkdir(dirname(path), { recursive: true })
    await writeFile(`${path}.part`, Buffer.concat(parts))
    isFinished = true
    renamePatiently(`${path}.part`, path)
  } catch (error) {
    if (!isFinished) removeQuietly(`${path}.part`)
    throw new Error(explain(path, error), { cause: error })
  }
}

export class TileSaver {
  written = 0
  clipped = 0
  private readonly set: TileSet
  private readonly pool: ReturnType<typeof digestPool>
  private readonly isSmall: boolean

  /** `tiles` is how many there will be at most. */
  constructor(set: TileSet, tiles: number, threads: Threads) {
    this.set = set
    this.pool = digestPool(threads)
    this.isSmall = tiles * set.side ** 2 < FEW_NUMBERS
  }

  /**
   * Saves tiles from `run`, a row of them that is `width` samples wide. `tiles` lists each one's index
   * in the row, and its path.
   */
  async save(run: Float32Array, width: number, tiles: readonly [number, string][]): Promise<void> {
    const { side, stride, format, writing } = this.set
    const layout = { width: side, height: side, channels: writing.channels ?? 1 }
    const { channels } = layout
    const digests = [{ ...layout, first: 0, file: { ...writing, ...layout, format } }]
    const indices = tiles.map(([index]) => index)
    function fill(tile: Float32Array): void {
      const left = (indices.shift() as number) * stride
      for (let row = 0; row < side; row++) {
        const start = (row * width + left) * channels
        tile.set(run.subarray(start, start + side * channels), row * side * channels)
      }
    }
    const taskAt = () => ({ digests, length: side * side * channels })
    const writes: Promise<void>[] = []
    try {
      for await (const done of this.pool.run({
        setup: null,
        count: tiles.length,
        taskAt,
        fill,
        isSmall: this.isSmall,
      })) {
        writes.push(this.write(tiles[writes.length][1], done.digests?.[0] as Digest[], done.data))
        // A failure is reported below.
        writes.at(-1)?.catch(() => {})
      }
    } finally {
      await Promise.allSettled(writes)
    }
    await Promise.all(writes)
  }

  close(): void {
    this.pool.close()
  }

  private async write(path: string, digests: readonly Digest[], tile: Float32Array): Promise<void> {
    const { format, writing } = this.set
    const parts: Uint8Array[] = []
    const options = { ...writing, record: { range: writing.range } }
    const writer = createWriter(format, (bytes) => parts.push(bytes), options) as PieceWriter
    // Without WebAssembly there are no pieces. The pool will use the tile's array again.
    if (!digests[0].piece) await writer.write(tile.slice())
    for (const { piece, clipped } of digests) {
      if (piece) await writer.put(piece)
      this.clipped += clipped
    }
    await writer.end()
    await writeWhole(path, parts)
    this.written++
  }
}

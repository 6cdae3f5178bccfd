/** Cuts a map into tiles as its rows go by. They come from one bake, so they meet bit for bit. */
import type { RowWriter } from '../../formats/writer.ts'

export interface Cut {
  /** A tile's size, in samples. */
  readonly width: number
  readonly height: number
  /** 1 if neighbours share their edge, and otherwise 0. */
  readonly overlap: number
  /** The tiles' paths, row by row, in the order of the map's rows. */
  readonly paths: readonly (readonly string[])[]
}

/**
 * Returns a writer that deals rows out to tiles. `open` takes a tile's path, and the column and row of
 * its first sample.
 */
export function cutWriter(
  { width, height, overlap, paths }: Cut,
  channels: number,
  open: (path: string, column: number, row: number) => RowWriter,
): RowWriter {
  const strideX = width - overlap
  const strideY = height - overlap
  const rowLength = (paths[0].length * strideX + overlap) * channels
  const tileLength = width * channels
  const openTileRows = new Map<number, RowWriter[]>()
  let rowsWritten = 0

  async function writeTiles(index: number, rows: Float32Array): Promise<void> {
    const count = rows.length / rowLength
    const writers =
      openTileRows.get(index) ??
      paths[index].map((path, column) => open(path, column * strideX, index * strideY))
    openTileRows.set(index, writers)
    const part = new Float32Array(count * tileLength)
    for (const [column, writer] of writers.entries()) {
      for (let row = 0, from = column * strideX * channels; row < count; row++, from += rowLength)
        part.set(rows.subarray(from, from + tileLength), row * tileLength)
      await writer.write(part)
    }
  }

  return {
    async write(rows) {
      const end = rowsWritten + rows.length / rowLength
      for (const index of paths.keys()) {
        const top = index * strideY
        const bottom = index * strideY + height
        if (top >= end || bottom <= rowsWritten) continue
        await writeTiles(
          index,
          rows.subarray(
            Math.max(top - rowsWritten, 0) * rowLength,
            (bottom - rowsWritten) * rowLength,
          ),
        )
        if (bottom > end) continue
        for (const writer of openTileRows.get(index) ?? []) await writer.end()
        openTileRows.delete(index)
      }
      rowsWritten = end
    },
    async end() {},
  }
}

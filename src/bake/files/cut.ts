/** Cuts a map into tiles as its rows go by. They come from one bake, so they meet bit for bit. */
import type { RowWriter } from '../../formats/writer.ts'

export interface Cut {
  /** Of a tile, in samples. */
  readonly width: number
  readonly height: number
  /** 1 if neighbours share their edge, and otherwise 0. */
  readonly overlap: number
  /** Row by row, in the order of the map's rows. */
  readonly paths: readonly (readonly string[])[]
}

/** `open` takes a tile's path, and the column and row of its first sample. */
export function cutWriter(
  { width, height, overlap, paths }: Cut,
  channels: number,
  open: (path: string, column: number, row: number) => RowWriter,
): RowWriter {
  const [across, down] = [width - overlap, height - overlap]
  const rowLength = (paths[0].length * across + overlap) * channels
  const tileLength = width * channels
  const underWay = new Map<number, RowWriter[]>()
  let done = 0

  async function writeTiles(index: number, rows: Float32Array): Promise<void> {
    const count = rows.length / rowLength
    const writers =
      underWay.get(index) ??
      paths[index].map((path, column) => open(path, column * across, index * down))
    underWay.set(index, writers)
    const part = new Float32Array(count * tileLength)
    for (const [column, writer] of writers.entries()) {
      for (let row = 0, from = column * across * channels; row < count; row++, from += rowLength)
        part.set(rows.subarray(from, from + tileLength), row * tileLength)
      await writer.write(part)
    }
  }

  return {
    async write(rows) {
      const end = done + rows.length / rowLength
      for (const index of paths.keys()) {
        const [top, bottom] = [index * down, index * down + height]
        if (top >= end || bottom <= done) continue
        await writeTiles(
          index,
          rows.subarray(Math.max(top - done, 0) * rowLength, (bottom - done) * rowLength),
        )
        if (bottom > end) continue
        for (const writer of underWay.get(index) ?? []) await writer.end()
        underWay.delete(index)
      }
      done = end
    },
    async end() {},
  }
}

/** Reads back the tiles of a set, to check them. */
import { readFileSync } from 'node:fs'
import { crc32 } from '../../formats/png/checksums.ts'
import { decodePng } from '../../readers/png.ts'
import type { Raster } from '../../readers/raster.ts'
import { sourceOfBytes } from '../read-image.ts'

const SIGNATURE = '89504e470d0a1a0a'

/** The decoder checks only the chunks that it uses, and forgives a lost end. A tile's viewer may not. */
export function hasEveryChunkWhole(png: Buffer): boolean {
  if (png.toString('hex', 0, 8) !== SIGNATURE) return false
  // A chunk is a length, a type, data, and the checksum of the type and the data.
  for (let start = 8; start + 12 <= png.length; ) {
    const end = start + 12 + png.readUInt32BE(start)
    if (end > png.length || crc32(png.subarray(start + 4, end - 4)) !== png.readUInt32BE(end - 4))
      return false
    if (png.toString('latin1', start + 4, start + 8) === 'IEND') return true
    start = end
  }
  return false
}

/** Returns undefined for a tile that is missing, cut short or fails a checksum. */
export function readTile(path: string): Raster | undefined {
  try {
    const bytes = readFileSync(path)
    return hasEveryChunkWhole(bytes) ? decodePng(sourceOfBytes(bytes, path)) : undefined
  } catch {
    return undefined
  }
}

/** Whether the file is a whole PNG of `side` by `side` pixels. */
export function isSoundTile(path: string, side: number): boolean {
  const tile = readTile(path)
  return tile?.width === side && tile.height === side
}

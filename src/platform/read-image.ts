/** Reads pictures and heightmaps from the disk. */
import { closeSync, existsSync, fstatSync, openSync, readFileSync, readSync } from 'node:fs'
import { inflateSync } from 'node:zlib'
import { InputError, show } from '../base/errors.ts'
import type { Pixels } from '../graph/pixels.ts'
import type { HeightmapFile } from '../readers/heightmap-file.ts'
import { pixelsOf } from '../readers/heights.ts'
import { type HeightmapOptions, heightmapIn, neededDecoder } from '../readers/load.ts'
import { type Raster, type Source, Unreadable } from '../readers/raster.ts'
import { reportDependency } from './files-read.ts'

export interface OpenSource extends Source {
  close(): void
}

const inflate: Source['inflate'] = (bytes, maxBytes) =>
  inflateSync(bytes, {
    maxOutputLength: maxBytes,
    chunkSize: Math.max(64, Math.min(maxBytes, 2 ** 20)),
  })

export const sourceOfBytes = (bytes: Uint8Array, name: string): OpenSource => ({
  name,
  size: bytes.length,
  read: (offset, length) => new Uint8Array(bytes.subarray(offset, offset + length)),
  inflate,
  sidecar: () => undefined,
  close() {},
})

/** `name` is what the file is called in notes, and in the records of what is baked from it. */
export function openSource(path: string, name = path): OpenSource {
  if (typeof path !== 'string') throw new InputError(`Give a file's path, not ${show(path)}.`)
  reportDependency(path)
  const file = openSync(path, 'r')
  const stats = fstatSync(file)
  if (!stats.isFile()) {
    // A pipe can be read only once.
    try {
      return sourceOfBytes(readFileSync(file), name)
    } finally {
      closeSync(file)
    }
  }
  return {
    name,
    size: stats.size,
    read(offset, length) {
      const bytes = new Uint8Array(Math.max(0, Math.min(length, stats.size - offset)))
      for (let filled = 0, count = 1; filled < bytes.length && count > 0; filled += count)
        count = readSync(
          file,
          bytes,
          filled,
          Math.min(bytes.length - filled, 2 ** 30),
          offset + filled,
        )
      return bytes
    },
    inflate,
    sidecar() {
      reportDependency(`${path}.json`)
      const ending = ['.json', '.JSON'].find((suffix) => existsSync(path + suffix))
      return ending ? { name: name + ending, bytes: readFileSync(path + ending) } : undefined
    },
    close: () => closeSync(file),
  }
}

const CAUSES: Partial<Record<string, string>> = {
  ENOENT: 'there is no such file. Check the path.',
  EISDIR: 'it is a folder. Name a file in it.',
  EACCES: 'permission was refused.',
}

/** Turns a failure to read into an `InputError` that names the file. Any other error is returned as it is. */
export function unreadable(path: string, error: unknown): unknown {
  const { code, message } = error as NodeJS.ErrnoException
  return error instanceof Unreadable || code
    ? new InputError(`Cannot read ${path}: ${CAUSES[code ?? ''] ?? message}`)
    : error
}

async function withSource<T>(
  path: string,
  name: string,
  use: (source: Source) => Promise<T>,
): Promise<T> {
  let source: OpenSource | undefined
  try {
    source = openSource(path, name)
    return await use(source)
  } catch (error) {
    throw unreadable(path, error)
  } finally {
    source?.close()
  }
}

/** Reads the pixels of a file that a graph names. */
export const loadPixels = (path: string, name: string): Promise<Pixels> =>
  withSource(path, name, async (source) =>
    pixelsOf(await neededDecoder(source).decode(source, {}), name),
  )

/** Reads a heightmap in any format. The result is a field, and serves as the `pixels` of a node too. */
export const loadHeightmap = (
  path: string,
  options: HeightmapOptions = {},
): Promise<HeightmapFile> => withSource(path, path, (source) => heightmapIn(source, options))

/**
 * Reads a PNG's pixels, for `image` and `heightmap`. A heightmap that noiseloom baked comes back as its
 * heights.
 */
export function readImage(path: string): Pixels {
  let source: OpenSource | undefined
  try {
    source = openSource(path)
    const { name, decode } = neededDecoder(source)
    if (name !== 'PNG')
      throw new Unreadable(
        `it is a ${name} file, and readImage reads only PNG. Use await loadHeightmap(path).`,
      )
    return pixelsOf(decode(source, {}) as Raster, path)
  } catch (error) {
    throw unreadable(path, error)
  } finally {
    source?.close()
  }
}

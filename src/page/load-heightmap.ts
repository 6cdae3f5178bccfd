/** Reads a heightmap or a picture that a user has dropped or picked. */
import { unzlibSync } from 'fflate'
import { isPlainObject } from '../base/checks.ts'
import { InputError, show } from '../base/errors.ts'
import { keptData, provenances } from '../graph/pixels.ts'
import type { HeightmapFile } from '../readers/heightmap-file.ts'
import { type HeightmapOptions, heightmapOf, rasterIn } from '../readers/load.ts'
import { type Source, Unreadable } from '../readers/raster.ts'

const bytesOf = async (file: Blob): Promise<Uint8Array> => new Uint8Array(await file.arrayBuffer())

/** Decompresses at most `maxLength` bytes. The buffer has one spare byte, to detect longer data. */
function inflate(bytes: Uint8Array, maxLength: number): Uint8Array {
  const inflated = unzlibSync(bytes, { out: new Uint8Array(maxLength + 1) })
  if (inflated.length > maxLength) throw new RangeError('It is too long.')
  return inflated
}

/**
 * Reads a `File` as a field, as Node's `loadHeightmap` reads a path. If noiseloom baked the file, the
 * result also has its `record`, which holds its `graph`. For a raw file, pass the JSON file that was
 * written beside it as `sidecar`.
 */
export async function loadHeightmap(
  file: File,
  allOptions: HeightmapOptions & { readonly sidecar?: File } = {},
): Promise<HeightmapFile & { readonly record?: Readonly<Record<string, unknown>> }> {
  if (!(file instanceof Blob) || !file.name)
    throw new InputError(
      `loadHeightmap needs a File, such as new File([blob], "land.png"), not ${show(file)}.`,
    )
  const { sidecar, ...options } = allOptions
  const bytes = await bytesOf(file)
  const sidecarFile = sidecar && { name: sidecar.name, bytes: await bytesOf(sidecar) }
  const source: Source = {
    name: file.name,
    size: bytes.length,
    read: (offset, length) => bytes.slice(offset, offset + length),
    inflate,
    sidecar: () => sidecarFile,
  }
  try {
    const raster = await rasterIn(source, options)
    const field = heightmapOf(raster, file.name, options)
    // An editor builds its graph again at every change, and must not copy the pixels each time.
    keptData.add(field.data)
    return Object.freeze({
      ...field,
      notes: provenances.get(field.data)?.notes,
      ...(isPlainObject(raster.record) && { record: raster.record }),
    })
  } catch (error) {
    throw error instanceof Unreadable
      ? new InputError(`Cannot read ${file.name}: ${error.message}`)
      : error
  }
}

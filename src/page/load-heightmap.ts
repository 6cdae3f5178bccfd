/** Reads a heightmap or a picture that a user has dropped or picked. */
import { unzlibSync } from 'fflate'
import { isPlainObject } from '../base/checks.ts'
import { InputError, show } from '../base/errors.ts'
import { keptData, provenances } from '../graph/pixels.ts'
import type { HeightmapFile } from '../readers/heightmap-file.ts'
import { type HeightmapOptions, heightmapOf, rasterIn } from '../readers/load.ts'
import { type Source, Unreadable } from '../readers/raster.ts'

const bytesOf = async (file: Blob): Promise<Uint8Array> => new Uint8Array(await file.arrayBuffer())

/** A byte of room to spare shows whether there was more. */
function inflate(bytes: Uint8Array, most: number): Uint8Array {
  const inflated = unzlibSync(bytes, { out: new Uint8Array(most + 1) })
  if (inflated.length > most) throw new RangeError('It is too long.')
  return inflated
}

/** As in Node. A file that noiseloom baked also gives its `record`, which holds its `graph`. A raw one has that in a `sidecar`, the JSON file beside it. */
export async function loadHeightmap(
  file: File,
  given: HeightmapOptions & { readonly sidecar?: File } = {},
): Promise<HeightmapFile & { readonly record?: Readonly<Record<string, unknown>> }> {
  if (!(file instanceof Blob) || !file.name)
    throw new InputError(
      `loadHeightmap needs a File, such as new File([blob], "land.png"), not ${show(file)}.`,
    )
  const { sidecar, ...options } = given
  const [bytes, beside] = [
    await bytesOf(file),
    sidecar && { name: sidecar.name, bytes: await bytesOf(sidecar) },
  ]
  const source: Source = {
    name: file.name,
    size: bytes.length,
    read: (offset, length) => bytes.slice(offset, offset + length),
    inflate,
    sidecar: () => beside,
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

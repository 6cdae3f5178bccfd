import { Zip, ZipPassThrough } from 'fflate'

/** Beyond these limits an archive needs Zip64, which fflate does not write. */
const MAX_BYTES = 2 ** 32 - 2 ** 24
const MAX_FILES = 2 ** 16 - 1

/** Packs files into a zip without compressing them, since the large ones are compressed already. */
export async function zipped(files: Readonly<Record<string, Blob>>): Promise<Blob> {
  const entries = Object.entries(files)
  if (
    entries.length > MAX_FILES ||
    entries.reduce((sum, [, { size }]) => sum + size, 0) > MAX_BYTES
  )
    throw new Error('These files are too much for a zip, which holds 4 GiB. Use the command.')
  const parts: Blob[] = []
  const zip = new Zip((error, bytes) => {
    if (error) throw error
    parts.push(new Blob([bytes as BlobPart]))
  })
  for (const [name, file] of entries) {
    const entry = new ZipPassThrough(name)
    zip.add(entry)
    const reader = file.stream().getReader()
    for (let next = await reader.read(); !next.done; next = await reader.read())
      entry.push(next.value)
    entry.push(new Uint8Array(), true)
  }
  zip.end()
  return new Blob(parts)
}

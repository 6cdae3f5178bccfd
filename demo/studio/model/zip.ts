import { Zip, ZipPassThrough } from 'fflate'

/** Beyond these, a zip needs an extension that this one lacks. */
const [MOST_BYTES, MOST_FILES] = [2 ** 32 - 2 ** 24, 2 ** 16 - 1]

/** They are stored as they are, since the large ones are compressed already. */
export async function zipped(files: Readonly<Record<string, Blob>>): Promise<Blob> {
  const entries = Object.entries(files)
  if (
    entries.length > MOST_FILES ||
    entries.reduce((sum, [, { size }]) => sum + size, 0) > MOST_BYTES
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

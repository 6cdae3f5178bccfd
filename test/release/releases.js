/** The releases that `record.js` has recorded. Each is a folder here, named after its commit. */
import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { gunzipSync } from 'node:zlib'

const HERE = fileURLToPath(new URL('.', import.meta.url))

/** Records that an early release lacks. Any other that is missing fails its test. */
const NOT_RECORDED = {
  // The next release kept all of this one's interface, and its record covers both.
  '66b04d0': ['interface.json', 'declarations.json.gz', 'schema.json.gz', 'scaling.json'],
}

export const RELEASES = readdirSync(HERE, { withFileTypes: true })
  .filter((entry) => entry.isDirectory())
  .map(({ name }) => name)

export const releasesWith = (file) =>
  RELEASES.filter((release) => !NOT_RECORDED[release]?.includes(file))

export const pathOf = (release, file = '') => join(HERE, release, file)

export function recordOf(release, file) {
  const bytes = readFileSync(pathOf(release, file))
  return JSON.parse(file.endsWith('.gz') ? gunzipSync(bytes) : bytes)
}

/** The command's disk cache of simulations. It is best effort: on any failure, the simulation runs again. */
import { createHash, randomBytes } from 'node:crypto'
import {
  closeSync,
  fstatSync,
  mkdirSync,
  openSync,
  readdirSync,
  readSync,
  statSync,
  utimesSync,
  writeFileSync,
} from 'node:fs'
import { homedir } from 'node:os'
import { join } from 'node:path'
import { InputError, show } from '../base/errors.ts'
import { bytesOf } from '../formats/writer.ts'
import {
  allocateResults,
  type ResultStore,
  type Results,
  type Simulation,
} from '../graph/simulations.ts'
import { removeQuietly, renamePatiently } from './files.ts'

const DEFAULT_MEGABYTES = 2000
const CHECKSUM_BYTES = 32
/** Only files with such names are ever removed. */
const OUR_FILES = /^[\da-f]{32}\.simulation(\.[\da-f]+)?$/

/** Returns a checksum of the results. It covers the key, so that a renamed file fails the check too. */
const checksumOf = ({ key }: Simulation, results: Results): Buffer =>
  results
    .reduce((hash, numbers) => hash.update(bytesOf(numbers)), createHash('sha256').update(key))
    .digest()

const lengthOf = (results: Results): number =>
  results.reduce((sum, { byteLength }) => sum + byteLength, CHECKSUM_BYTES)

function read(path: string, simulation: Simulation): Results | undefined {
  const file = openSync(path, 'r')
  try {
    const checksum = Buffer.alloc(CHECKSUM_BYTES)
    const results = allocateResults(simulation)
    if (fstatSync(file).size !== lengthOf(results)) return undefined
    for (const part of [checksum, ...results]) readSync(file, bytesOf(part))
    return checksum.equals(checksumOf(simulation, results)) ? results : undefined
  } finally {
    closeSync(file)
  }
}

/** Removes the files that were used longest ago, until the rest fit. */
function trim(folder: string, maxBytes: number): void {
  const files = readdirSync(folder)
    .filter((name) => OUR_FILES.test(name))
    .map((name) => ({
      path: join(folder, name),
      stats: statSync(join(folder, name), { throwIfNoEntry: false }),
    }))
    .sort((a, b) => (b.stats?.mtimeMs ?? 0) - (a.stats?.mtimeMs ?? 0))
  let used = 0
  for (const { path, stats } of files) {
    used += stats?.size ?? 0
    if (used > maxBytes) removeQuietly(path)
  }
}

/**
 * Returns the cache that the environment configures. `onFailure` is called with the reason if a result
 * cannot be saved.
 */
export function diskCache(
  env: NodeJS.ProcessEnv,
  onFailure: (reason: string) => void,
): ResultStore {
  const folder =
    env.NOISELOOM_CACHE ||
    join(env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'noiseloom', 'simulations')
  const maxBytes = 1e6 * Number(env.NOISELOOM_CACHE_MB || DEFAULT_MEGABYTES)
  if (!(maxBytes >= 0))
    throw new InputError(
      `NOISELOOM_CACHE_MB must be a number of megabytes, or 0 for no cache, not ${show(env.NOISELOOM_CACHE_MB)}.`,
    )
  const pathOf = ({ key }: Simulation): string => join(folder, `${key}.simulation`)
  return {
    load(simulation) {
      let results: Results | undefined
      try {
        results = maxBytes > 0 ? read(pathOf(simulation), simulation) : undefined
        if (results) utimesSync(pathOf(simulation), new Date(), new Date())
      } catch {
        // The file is missing or read-only.
      }
      return results
    },
    save(simulation, results) {
      if (lengthOf(results) > maxBytes) return
      // Other shards may be writing the same result.
      const temporary = `${pathOf(simulation)}.${randomBytes(6).toString('hex')}`
      try {
        mkdirSync(folder, { recursive: true })
        trim(folder, maxBytes - lengthOf(results))
        for (const part of [checksumOf(simulation, results), ...results])
          writeFileSync(temporary, bytesOf(part), { flag: 'a' })
        renamePatiently(temporary, pathOf(simulation))
      } catch (error) {
        removeQuietly(temporary)
        onFailure(
          `The result of ${simulation.label} could not be kept in ${folder} (${(error as NodeJS.ErrnoException).code}), so it will be simulated again. NOISELOOM_CACHE names another folder.`,
        )
      }
    },
  }
}

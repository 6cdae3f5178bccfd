/**
 * Tells whether `dist` was built from the files as they are now, by a hash of all that the build reads.
 *
 *   begin    before the build: takes the hash, so that an edit during the build leaves `dist` stale
 *   finish   after it: moves the hash into `dist`, so that only a whole build has one
 *   check    exits with 1 if `dist` is missing or stale
 */
import { createHash } from 'node:crypto'
import {
  existsSync,
  readdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'

const FOLDERS = ['src', 'shaders', 'scripts']
const FILES = ['package.json', 'package-lock.json', 'tsconfig.json', 'vite.config.ts']
const STAMP = 'dist/.stamp'
/** The build empties `dist`, so the hash waits outside it. */
const PENDING_STAMP = '.pending-stamp'

function hashOfInputs(root) {
  const inFolders = FOLDERS.flatMap((folder) =>
    readdirSync(join(root, folder), { recursive: true }).map((name) => join(folder, name)),
  )
  const hash = createHash('sha256')
  for (const name of [...FILES, ...inFolders].sort()) {
    if (!statSync(join(root, name)).isFile()) continue
    const content = readFileSync(join(root, name))
    hash.update(`${name} ${content.length}\n`).update(content)
  }
  return hash.digest('hex')
}

/** Why the `dist` of the project at `root` cannot be trusted, or undefined if it can. */
export function problemWithDist(root) {
  if (!existsSync(join(root, STAMP)))
    return 'dist/ is missing, or its build did not run to the end.'
  if (readFileSync(join(root, STAMP), 'utf8') !== hashOfInputs(root))
    return 'dist/ is stale: the source has changed since it was built.'
  return undefined
}

const COMMANDS = {
  begin() {
    rmSync(STAMP, { force: true })
    writeFileSync(PENDING_STAMP, hashOfInputs('.'))
  },
  finish: () => renameSync(PENDING_STAMP, STAMP),
  check() {
    const problem = problemWithDist('.')
    if (!problem) return
    console.log(problem)
    process.exitCode = 1
  },
}

// npm runs scripts in the project's root.
if (realpathSync(process.argv[1]) === fileURLToPath(import.meta.url)) COMMANDS[process.argv[2]]()

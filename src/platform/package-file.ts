/** Finds the files of the installed package. */
import { readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'

/** Returns the full path of a file, given its path from the package's root. Works from `src` and from `dist`. */
export const packageFile = (path: string): string =>
  join(dirname(fileURLToPath(import.meta.url)), '..', '..', path)

export const packageVersion = (): string =>
  JSON.parse(readFileSync(packageFile('package.json'), 'utf8')).version

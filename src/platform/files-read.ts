/** The files that this process has read. */
import { existsSync } from 'node:fs'
import { resolve } from 'node:path'

/**
 * The limit on remembered paths. A long-lived program may read any number of files, and only the command
 * needs the list.
 */
const MAX_PATHS = 1000

const paths = new Set<string>()

/**
 * Remembers that a file was read, and tells a watching parent process, with the message that Node sends
 * for modules.
 */
export function reportDependency(path: string): void {
  if (paths.size < MAX_PATHS) paths.add(resolve(path))
  if (process.env.WATCH_REPORT_DEPENDENCIES) process.send?.({ 'watch:require': [resolve(path)] })
}

export const isDependency = (path: string): boolean => paths.has(resolve(path)) && existsSync(path)

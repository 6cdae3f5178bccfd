/** The files that this process has read. */
import { existsSync } from 'node:fs'
import { resolve } from 'node:path'

/** A long-lived program may read any number, and only the command asks. */
const MOST_KEPT = 1000

const paths = new Set<string>()

/** It also tells whoever watches this process. Node does the same for modules, in the same words. */
export function reportDependency(path: string): void {
  if (paths.size < MOST_KEPT) paths.add(resolve(path))
  if (process.env.WATCH_REPORT_DEPENDENCIES) process.send?.({ 'watch:require': [resolve(path)] })
}

export const isDependency = (path: string): boolean => paths.has(resolve(path)) && existsSync(path)

import { resolve } from 'node:path'

/** Tells whoever watches this process that it depends on a file. Node does the same for modules, in the same words. */
export function reportDependency(path: string): void {
  if (process.env.WATCH_REPORT_DEPENDENCIES) process.send?.({ 'watch:require': [resolve(path)] })
}

/** How many cores this process may keep busy. */
import { readFileSync } from 'node:fs'
import { availableParallelism } from 'node:os'
import { join, posix } from 'node:path'

function textOf(path: string): string {
  try {
    return readFileSync(path, 'utf8')
  } catch {
    return ''
  }
}

const withParents = (path: string): string[] =>
  path.length > 1 ? [path, ...withParents(posix.dirname(path))] : ['/']

/** Returns a Linux container's CPU quota, in cores. Its own control group and each one above it may set one. */
function quota(root: string): number {
  const groups = [
    ...textOf(join(root, 'proc/self/cgroup')).matchAll(/^\d+:(?:|.*\bcpu\b.*):(\/.*)$/gm),
  ]
  const limits = groups
    .flatMap(([, group]) => withParents(group))
    .flatMap((group) => {
      const read = (...path: string[]): string => textOf(join(root, 'sys/fs/cgroup', ...path))
      const version1 = ['quota', 'period'].map((name) => read('cpu', group, `cpu.cfs_${name}_us`))
      return [read(group, 'cpu.max').split(' '), version1].map(([time, period]) => +time / +period)
    })
  return Math.min(...limits.filter((limit) => limit > 0))
}

/** Node counts the cores that a container may run on, but before version 22 not the time that it may take. */
export const usableCores = (root = '/', cores = availableParallelism()): number =>
  Math.min(cores, Math.ceil(quota(root)))

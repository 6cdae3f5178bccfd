/** Puts finished files in place: all of them or none, and none is ever deleted. */
import { existsSync, renameSync } from 'node:fs'
import { join, parse } from 'node:path'
import { explain, type PendingFile, removeQuietly, renamePatiently } from './files.ts'

function succeeds(step: () => void): boolean {
  try {
    step()
    return true
  } catch {
    return false
  }
}

/** Renames a finished file that could not replace its target to a visible name beside it. Returns its path. */
function keepBeside({ target, temporary }: PendingFile): string {
  const { dir, name, ext } = parse(target)
  const nameOf = (count: number): string => join(dir, `${name}.new${count > 1 ? count : ''}${ext}`)
  let count = 1
  while (existsSync(nameOf(count))) count++
  return succeeds(() => renameSync(temporary, nameOf(count))) ? nameOf(count) : temporary
}

function failure(
  files: readonly PendingFile[],
  { path, target }: PendingFile,
  cause: unknown,
): Error {
  const { code } = cause as NodeJS.ErrnoException
  const mayBeHeld = (code === 'EPERM' || code === 'EACCES') && existsSync(target)
  const reason = mayBeHeld
    ? `Cannot replace ${path}: another program holds it, or it is protected.`
    : explain(path, cause)
  const [first, ...others] = files.map(keepBeside)
  const kept =
    others.length > 0 ? `files are ${first} and ${others.length} more` : `file is ${first}`
  return new Error(`${reason} The finished ${kept}.`, { cause })
}

export function commit(files: readonly PendingFile[]): void {
  for (const file of files) file.close()
  for (const file of files) file.finish()
  const done: [from: string, to: string][] = []
  function move(from: string, to: string): void {
    renamePatiently(from, to)
    done.push([from, to])
  }

  const oldOf = ({ temporary }: PendingFile): string => `${temporary}.old`
  for (const file of files) {
    try {
      // An old file is kept until the last new one is in place.
      if (file !== files.at(-1) && existsSync(file.target)) move(file.target, oldOf(file))
      move(file.temporary, file.target)
    } catch (error) {
      for (const [from, to] of done.reverse()) succeeds(() => renamePatiently(to, from))
      throw failure(files, file, error)
    }
  }
  for (const file of files) removeQuietly(oldOf(file))
}

/** Files that appear whole or not at all. */
import { randomBytes } from 'node:crypto'
import {
  closeSync,
  existsSync,
  mkdirSync,
  openSync,
  readdirSync,
  realpathSync,
  renameSync,
  rmdirSync,
  rmSync,
  statSync,
  write,
  writeFile,
} from 'node:fs'
import { dirname, join, resolve } from 'node:path'
import { promisify } from 'node:util'
import { InputError } from '../base/errors.ts'
import type { Rewritable } from '../formats/writer.ts'
import { atExit } from './cleanup.ts'

const REMEDIES: Partial<Record<string, string>> = {
  ENOENT: 'its folder does not exist. Create it, or choose another.',
  EEXIST: 'part of its path is a file. Choose another folder.',
  ENOTDIR: 'part of its path is a file. Choose another folder.',
  EACCES: 'permission was refused. Choose a folder that you may write to.',
  EPERM: 'permission was refused. Choose a folder that you may write to.',
  EROFS: 'the disk is read-only. Choose another.',
  ENOSPC: 'the disk is full. Free some space, or bake a smaller map.',
  EDQUOT: 'your disk quota is used up. Free some space, or bake a smaller map.',
  EFBIG: 'the file would pass the size limit here. Bake a smaller map, or choose another disk.',
  EBUSY: 'another program holds it. Close that program.',
  ENAMETOOLONG: 'its name is too long. Shorten it.',
}

/** Returns the message for a failure to write `path`, with a remedy if one is known. */
export function explain(path: string, error: unknown): string {
  const { code = '', message } = error as NodeJS.ErrnoException
  return `Cannot write ${path}: ${REMEDIES[code] ?? message}`
}

/** Whether the error is one that Windows reports while a viewer or a virus scanner has a file open. */
const isLocked = (error: unknown): boolean =>
  ['EPERM', 'EBUSY', 'EACCES'].includes((error as NodeJS.ErrnoException).code ?? '')

/** The pauses between attempts to rename, in milliseconds. A virus scanner lets go within a second or two. */
const PAUSES = [10, 30, 60, 100, 200, 400, 800]

/**
 * Renames a file, and retries while it is locked. It blocks the thread, so that no signal handler runs
 * between the renames of a set.
 */
export function renamePatiently(from: string, to: string): void {
  for (const pause of PAUSES) {
    try {
      renameSync(from, to)
      return
    } catch (error) {
      if (!isLocked(error)) throw error
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause)
    }
  }
  renameSync(from, to)
}

export const removeQuietly = (path: string): void => atExit(() => rmSync(path, { force: true }))()

export interface PendingFile {
  readonly path: string
  /** `path`, with its links followed. */
  readonly target: string
  readonly temporary: string
  readonly write: Rewritable
  /** Ends the writing, ahead of `commit`. */
  close(): void
  /** Removes the temporary file, unless `finish` has been called. */
  discard(): void
  /** Marks the file as complete, so that neither `discard` nor the process's exit removes it. */
  finish(): void
}

/** Makes a folder and its parents. Returns a function that removes those that it made, if they are empty. */
function makeFolder(path: string): () => void {
  const made: string[] = []
  for (
    let folder = resolve(path);
    !existsSync(folder) && !made.includes(folder);
    folder = dirname(folder)
  )
    made.push(folder)
  if (made.length > 0) mkdirSync(path, { recursive: true })
  return () => {
    for (const folder of made) if (readdirSync(folder).length === 0) rmdirSync(folder)
  }
}

/** Writes to a temporary name beside `path`. Until `commit`, a file that is there stays as it is. */
export function createFile(path: string): PendingFile {
  let target = path
  let temporary = ''
  let descriptor: number | undefined
  let isFinished = false
  let removeFolder = (): void => {}
  const close = (): void => {
    const open = descriptor
    descriptor = undefined
    if (open !== undefined) closeSync(open)
  }
  const discard = atExit(() => {
    if (isFinished || !temporary) return
    close()
    rmSync(temporary, { force: true })
    removeFolder()
  })
  try {
    if (statSync(path, { throwIfNoEntry: false })?.isFile() === false) {
      throw new Error("it is a folder or a device. Give a file's name.")
    }
    if (existsSync(path)) target = realpathSync(path)
    removeFolder = makeFolder(dirname(target))
    temporary = join(dirname(target), `.noiseloom-${randomBytes(6).toString('hex')}.part`)
    descriptor = openSync(temporary, 'wx')
  } catch (error) {
    discard()
    throw new InputError(explain(path, error))
  }
  const fail = (error: unknown): never => {
    throw new Error(explain(path, error), { cause: error })
  }
  return {
    path,
    target,
    temporary,
    write: Object.assign(
      (bytes: Uint8Array) => promisify(writeFile)(descriptor as number, bytes).catch(fail),
      {
        rewrite: (bytes: Uint8Array) =>
          promisify(write)(descriptor as number, bytes, 0, bytes.length, 0).catch(fail),
      },
    ),
    close() {
      try {
        close()
      } catch (error) {
        fail(error)
      }
    },
    discard,
    finish() {
      isFinished = true
      discard()
    },
  }
}

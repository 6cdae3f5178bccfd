/** Errors that carry a path into a graph file, and the helpers that the file's readers share. */

import { ArgumentError, isPlainObject } from '../../base/checks.ts'
import { InputError, show } from '../../base/errors.ts'

export type Path = readonly string[]

/** A mistake at a known place in a graph file. */
export class DocumentError extends InputError {
  override readonly path: Path

  constructor(path: Path, message: string) {
    super(path.length ? `${path.slice(-8).join('.')}: ${message}` : message)
    this.path = path
  }
}

/** Runs `action`, and rethrows any `InputError` as a `DocumentError` at `path`. */
export function at<T>(path: Path, action: () => T): T {
  try {
    return action()
  } catch (error) {
    if (!(error instanceof InputError) || error instanceof DocumentError) throw error
    const key = error instanceof ArgumentError ? error.key : undefined
    throw new DocumentError(key === undefined ? path : [...path, key], error.message)
  }
}

/** Returns `value` if it is an object, or throws an error that shows `example`. */
export function objectAt(path: Path, value: unknown, example: string): Record<string, unknown> {
  if (isPlainObject(value)) return value
  const found = value === undefined ? 'It is missing' : `Found ${show(value)}`
  throw new DocumentError(path, `Expected an object such as ${example}. ${found}.`)
}

/** Converts numeric strings to numbers, in lists too, because spreadsheets and forms put quotes round numbers. */
export function unquoted(value: unknown, depth = 0): unknown {
  if (Array.isArray(value) && depth < 3) return value.map((item) => unquoted(item, depth + 1))
  const isNumber =
    typeof value === 'string' && /^\s*[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?\s*$/i.test(value)
  // A 64-bit seed is in quotes so that it keeps its digits.
  const isTooLong = isNumber && /^-?\d+$/.test(value) && !Number.isSafeInteger(Number(value))
  return isNumber && !isTooLong ? Number(value) : value
}

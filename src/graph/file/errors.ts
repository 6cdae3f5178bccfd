/** What the readers of graph files share: places in a file, and complaints about them. */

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

/** Runs `action`, and gives its complaints the place that they concern. */
export function at<T>(path: Path, action: () => T): T {
  try {
    return action()
  } catch (error) {
    if (!(error instanceof InputError) || error instanceof DocumentError) throw error
    const key = error instanceof ArgumentError ? error.key : undefined
    throw new DocumentError(key === undefined ? path : [...path, key], error.message)
  }
}

export function objectAt(path: Path, value: unknown, example: string): Record<string, unknown> {
  if (isPlainObject(value)) return value
  const found = value === undefined ? 'It is missing' : `Found ${show(value)}`
  throw new DocumentError(path, `Expected an object such as ${example}. ${found}.`)
}

/** Spreadsheets and forms put quotes round numbers. */
export function unquoted(value: unknown, depth = 0): unknown {
  if (Array.isArray(value) && depth < 3) return value.map((item) => unquoted(item, depth + 1))
  const isNumber =
    typeof value === 'string' && /^\s*[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?\s*$/i.test(value)
  // A 64-bit seed is in quotes so that it keeps its digits.
  const isTooLong = isNumber && /^-?\d+$/.test(value) && !Number.isSafeInteger(Number(value))
  return isNumber && !isTooLong ? Number(value) : value
}

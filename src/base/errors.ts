/** The error for bad input, and the formatting of values in error messages. */

/** Something the caller supplied cannot be used. The message names the value and the remedy. */
export class InputError extends Error {
  override readonly name = 'InputError'
  /** The keys that lead to the mistake, if it lies in the data of a graph file. */
  declare readonly path?: readonly string[]
}

/** Formats a value for an error message: strings are quoted, and long values are cut short. */
export function show(value: unknown): string {
  if (typeof value === 'function') return 'a function'
  if (typeof value === 'object' && value !== null) {
    if (!Array.isArray(value)) return 'an object'
    const isShort = value.length <= 6 && !value.some(Array.isArray)
    return isShort ? `[${value.map(show).join(', ')}]` : 'a list'
  }
  if (typeof value !== 'string') return String(value)
  return JSON.stringify(value.length > 60 ? `${value.slice(0, 60)}…` : value)
}

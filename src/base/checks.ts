/** Checks of what users pass in, and the wording of the errors. */

import { InputError, show } from './errors.ts'

/** A mistake in one argument of a node, which a graph file can then point at. */
export class ArgumentError extends InputError {
  readonly key: string | undefined

  constructor(message: string, key?: string) {
    super(message)
    this.key = key
  }
}

/** Returns the Levenshtein distance between two strings. */
function editDistance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, j) => j)
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1]
    for (let j = 0; j < b.length; j++) {
      next.push(Math.min(next[j] + 1, row[j + 1] + 1, row[j] + (a[i] === b[j] ? 0 : 1)))
    }
    row = next
  }
  return row[b.length]
}

/** Returns the advice for a name that is not among `known`: the nearest one if it is close, or else the list. */
export function suggest(name: string, known: Iterable<string>): string {
  const names = [...known]
  const lower = (text: string): string => text.slice(0, 40).toLowerCase()
  const distances = names.map((other) => editDistance(lower(name), lower(other)))
  const nearestDistance = distances.reduce((a, b) => Math.min(a, b), Infinity)
  if (nearestDistance <= Math.max(1, Math.min(3, name.length / 2.5))) {
    return `Did you mean ${show(names[distances.indexOf(nearestDistance)])}?`
  }
  if (names.length === 0) return 'There are none, so remove it.'
  return `Use one of: ${names.slice(0, 60).join(', ')}.`
}

/** A field is known by its tag, so that those made by another copy of the library are recognised too. */
export const isField = (value: unknown): value is { readonly kind: string } =>
  (value as { [Symbol.toStringTag]?: string } | null | undefined)?.[Symbol.toStringTag] === 'Field'

export const isPlainObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value) && !isField(value)

/** Throws if `options` is not an object, or has a key outside `known`. `owner` begins the message. */
export function checkOptionNames(owner: string, options: unknown, known: readonly string[]): void {
  if (!isPlainObject(options)) {
    throw new InputError(`${owner}: the options must be an object, not ${describe(options)}.`)
  }
  const stray = Object.keys(options).find((key) => !known.includes(key))
  if (stray === undefined) return
  throw new ArgumentError(`${owner} has no option ${show(stray)}. ${suggest(stray, known)}`, stray)
}

/** Formats a value for an error message, as `show` does, but names a field by its kind. */
export const describe = (value: unknown): string =>
  isField(value) ? `a ${value.kind} field` : show(value)

export interface Limits {
  readonly min?: number
  readonly max?: number
  readonly whole?: boolean
  /** A sentence to append to the error message. It must begin with a space. */
  readonly remedy?: string
}

export function describeNumber({ min, max, whole }: Limits): string {
  const noun = whole ? 'a whole number' : 'a number'
  if (min === undefined) return max === undefined ? noun : `${noun} of at most ${max}`
  return max === undefined ? `${noun} of at least ${min}` : `${noun} from ${min} to ${max}`
}

export function isNumberWithin(value: unknown, limits: Limits = {}): value is number {
  const { min = -Infinity, max = Infinity, whole } = limits
  if (typeof value !== 'number' || !Number.isFinite(value)) return false
  return value >= min && value <= max && (!whole || Number.isInteger(value))
}

/** Whether a number is whole, or above a whole one by no more than rounding error. */
export const roundsDownSafely = (value: number): boolean => value - Math.floor(value) < 1e-6

export function checkNumber(name: string, value: unknown, limits: Limits = {}): number {
  if (isNumberWithin(value, limits)) return value
  throw new InputError(
    `${name} must be ${describeNumber(limits)}, not ${describe(value)}.${limits.remedy ?? ''}`,
  )
}

export function checkChoice<const T extends string>(
  name: string,
  value: unknown,
  choices: readonly T[],
): T {
  if (choices.includes(value as T)) return value as T
  throw new InputError(`There is no ${name} ${show(value)}. ${suggest(String(value), choices)}`)
}

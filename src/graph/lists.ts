/** Options that hold a list of rows: stops, points, weights. */
import NAMED_COLORS from 'color-name'
import { show } from '../base/errors.ts'
import type { Color, DataSpec } from './field.ts'

interface ListSpec {
  /** What each row holds, by name. A row of one column is written bare. */
  readonly columns: Readonly<Record<string, 'number' | 'color'>>
  /** The fewest and the most rows that are allowed. */
  readonly least: number
  readonly most: number
}

/** The most rows in a list that a shader loops over. */
export const MOST_ROWS = 4096

/** Returns the channels of a CSS colour name, or undefined if there is no such name. */
function namedColor(text: string): number[] | undefined {
  const name = text.toLowerCase() as keyof typeof NAMED_COLORS
  if (text === 'transparent') return [0, 0, 0, 0]
  return Object.hasOwn(NAMED_COLORS, name)
    ? NAMED_COLORS[name].map((byte) => byte / 255)
    : undefined
}

function isColor(value: unknown): boolean {
  if (typeof value === 'string' && namedColor(value)) return true
  if (typeof value === 'string') return /^#([\da-f]{3,4}|[\da-f]{6}|[\da-f]{8})$/i.test(value)
  return Array.isArray(value) && [3, 4].includes(value.length) && [...value].every(Number.isFinite)
}

/** Returns a colour's red, green, blue and alpha, each from 0 to 1. */
export function channelsOf(color: Color): number[] {
  if (typeof color !== 'string') return [...color, 1].slice(0, 4)
  const named = namedColor(color)
  if (named) return channelsOf(named)
  const digits = color.slice(1).match(color.length < 7 ? /./g : /../g) as string[]
  return channelsOf(digits.map((part) => Number.parseInt(part.padEnd(2, part), 16) / 255))
}

function describeList({ columns, least, most }: ListSpec): string {
  const names = Object.keys(columns)
  const count = least === most ? most : `${least} to ${most}`
  return `a list of ${count} ${names.length > 1 ? `[${names.join(', ')}]` : `${names[0]}s`}`
}

/** Returns what is wrong with a list, or undefined if it is valid. */
function listProblem(spec: ListSpec, value: unknown): string | undefined {
  const requirement = `must be ${describeList(spec)}`
  if (!Array.isArray(value)) return `${requirement}, not ${show(value)}`
  if (value.length < spec.least || value.length > spec.most)
    return `${requirement}, but has ${value.length}`
  const columns = Object.entries(spec.columns)
  for (const [index, item] of value.entries()) {
    const row = columns.length > 1 ? item : [item]
    if (!Array.isArray(row) || row.length !== columns.length) {
      return `${requirement}, but item ${index + 1} is ${show(item)}`
    }
    for (const [column, [name, kind]] of columns.entries()) {
      if (kind === 'color' ? isColor(row[column]) : Number.isFinite(row[column])) continue
      const remedy = kind === 'color' ? '"#rrggbb", a name of CSS or [r, g, b]' : 'a number'
      return `has ${show(row[column])} as the ${name} of item ${index + 1}. Give ${remedy}`
    }
  }
  return undefined
}

const frozen = (value: unknown): unknown =>
  Array.isArray(value) ? Object.freeze(value.map(frozen)) : value

export function listOf(columns: ListSpec['columns'], least: number, most: number): DataSpec {
  const spec = { columns, least, most }
  return { takes: describeList(spec), problem: (value) => listProblem(spec, value), keep: frozen }
}

/** Returns the spec of a list whose columns are all numbers. `names` are separated by spaces. */
export const rowsOf = (names: string, least = 1): DataSpec =>
  listOf(Object.fromEntries(names.split(' ').map((name) => [name, 'number'])), least, MOST_ROWS)

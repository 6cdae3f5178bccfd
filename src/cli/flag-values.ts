/** Reads the values of the command's flags. */

import { InputError, show } from '../base/errors.ts'
import type { Bounds } from '../graph/field.ts'
import type { Range } from '../graph/view.ts'
import { MAX_SIDE } from '../jobs/job.ts'

function refuse(flag: string, text: string, expected: string): never {
  throw new InputError(`${flag} must be ${expected}, not ${show(text)}.`)
}

function numbers(flag: string, text: string, counts: number[], expected: string): number[] {
  // PowerShell's shims turn 0,0,4,4 into 0 0 4 4.
  const values = text
    .trim()
    .split(/\s*,\s*|\s+/)
    .map((part) => (part.trim() ? Number(part) : Number.NaN))
  return counts.includes(values.length) && values.every(Number.isFinite)
    ? values
    : refuse(flag, text, expected)
}

/** Parses `--size`. With one number, the height is left undefined, since its default depends on the surface. */
export function parseSize(text: string): { width: number; height?: number; layers?: number } {
  const sides = /^\d+([x×]\d+){0,2}$/i.test(text.trim()) ? text.split(/[x×]/i).map(Number) : [0]
  const [width, height, layers] = sides
  if (sides.every((side) => side >= 1 && side <= MAX_SIDE)) return { width, height, layers }
  return refuse(
    '--size',
    text,
    `N or WxH, such as 1024 or 2048x1024, or WxHxD for a volume, with sides from 1 to ${MAX_SIDE}`,
  )
}

export const parseNumber =
  (flag: string) =>
  (text: string): number =>
    numbers(flag, text, [1], 'a number')[0]

export const parsePair =
  (flag: string, expected: string) =>
  (text: string): number[] =>
    numbers(flag, text, [2], expected)

export function parseZoom(text: string): number[] {
  const [, least, most = least] =
    /^(\d+)(?:-(\d+))?$/.exec(text) ??
    refuse('--zoom', text, 'a level or a span of them, such as 0-5')
  return [Number(least), Number(most)]
}

export function parseShard(text: string): number[] {
  const [, index, count] = (/^(\d+)\/(\d+)$/.exec(text) ?? []).map(Number)
  return index < count
    ? [index, count]
    : refuse('--shard', text, 'i/n, with i from 0 to n − 1, such as 0/4')
}

export const parseRegion = (text: string): number[] =>
  numbers('--region', text, [4], 'x0,y0,x1,y1, such as 1,1,1.5,1.5')

export const parseBounds = (text: string): Bounds =>
  numbers('--bounds', text, [4], 'x0,y0,x1,y1, such as 0,0,4,4') as unknown as Bounds

export function parseRange(text: string): Range | 'fit' {
  if (text === 'fit') return text
  const expected = 'fit, or lo,hi with the lower first, such as -1,1'
  const [low, high] = numbers('--range', text, [2], expected)
  return low < high ? [low, high] : refuse('--range', text, expected)
}

export function parseInputRange(text: string): Range {
  const expected = 'lo,hi with the lower first, such as 0,850'
  const [low, high] = numbers('--input-range', text, [2], expected)
  return low < high ? [low, high] : refuse('--input-range', text, expected)
}

export function parseInputSize(text: string): { width: number; height?: number } {
  const [, width, height] =
    /^([1-9]\d*)(?:[x×]([1-9]\d*))?$/i.exec(text.trim()) ??
    refuse('--input-size', text, 'N or WxH, such as 1025 or 2048x1024')
  return { width: Number(width), height: height ? Number(height) : undefined }
}

export const parseNames = (text: string): string[] => text.split(/[\s,]+/).filter(Boolean)

export const parseOutputs = (text: string): 'all' | string[] =>
  text === 'all' ? text : parseNames(text)

export const parseTime = (text: string): number =>
  numbers('--time', text, [1], 'a number of seconds')[0]

export const parseDimensions = (text: string): number =>
  /^[23]$/.test(text) ? Number(text) : refuse('--dimensions', text, '2 or 3')

export const parseOrigin = (text: string): number[] =>
  numbers('--origin', text, [2, 3], 'x,y or x,y,z')

export function collectPoint(text: string, earlier: number[][] = []): number[][] {
  earlier.push(numbers('--at', text, [2, 3, 4], 'x,y or x,y,z, such as 0.5,2'))
  return earlier
}

/** Adds one `--set`. Values stay text until the graph is known, since a seed may be any text. */
export function collectParam(
  text: string,
  earlier: Record<string, string> = {},
): Record<string, string> {
  const [, name, value = ''] = /^(.+)=([^=]+)$/s.exec(text) ?? []
  if (!value.trim()) refuse('--set', text, 'name=number, such as height=2')
  return { ...earlier, [name]: value }
}

export const parseBinding = (text: string): string | number[] =>
  text === 'arguments'
    ? text
    : numbers('--binding', text, [2], 'arguments, or group,binding such as 2,0')

/** The flags whose values are lists, and the most that each holds. Four words after `--at` might be two points, so the last is left to be refused. */
const LISTS: Partial<Record<string, number>> = {
  '--bounds': 4,
  '--region': 4,
  '--range': 2,
  '--input-range': 2,
  '--z-bounds': 2,
  '--binding': 2,
  '--origin': 3,
  '--at': 3,
}

const isNumber = (word: string): boolean =>
  /^[-+]?[\d.]/.test(word) && Number.isFinite(Number(word))

/** A list may come as several words, as PowerShell passes it. This makes it one again. */
function withListsJoined(argv: readonly string[]): string[] {
  const result: string[] = []
  for (const word of argv) {
    const [flag = '', valueSoFar = ''] = result.slice(-2)
    const parts = valueSoFar.split(' ')
    const takesMore = parts.length < (LISTS[flag] ?? 0)
    if (takesMore && [...parts, word].every(isNumber)) result[result.length - 1] += ` ${word}`
    else result.push(word)
  }
  return result
}

/** `--at` takes several points. One that begins with a minus would pass for a flag, so each gets its own. */
function withFlagPerPoint(argv: readonly string[]): string[] {
  const result: string[] = []
  for (const word of argv) {
    const followsPoint = result.at(-2) === '--at' || result.at(-1)?.startsWith('--at=')
    if (followsPoint && /^[-+]?[\d.][\d.e+-]*([,\s]|$)/i.test(word)) result.push('--at')
    result.push(word)
  }
  return result
}

export const normalised = (argv: readonly string[]): string[] =>
  withFlagPerPoint(withListsJoined(argv))

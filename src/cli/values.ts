/** Reads the values of the command's flags. */
import { MAX_SIDE } from '../bake/job.ts'
import { InputError, show } from '../compiler/errors.ts'
import type { Bounds } from '../graph/field.ts'
import type { Range } from '../graph/view.ts'

function refuse(flag: string, text: string, wanted: string): never {
  throw new InputError(`${flag} must be ${wanted}, not ${show(text)}.`)
}

function numbers(flag: string, text: string, counts: number[], wanted: string): number[] {
  const values = text.split(',').map((part) => (part.trim() ? Number(part) : Number.NaN))
  return counts.includes(values.length) && values.every(Number.isFinite)
    ? values
    : refuse(flag, text, wanted)
}

/** With one number, the height is left to the surface. */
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
  (flag: string, wanted: string) =>
  (text: string): number[] =>
    numbers(flag, text, [2], wanted)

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
  const wanted = 'fit, or lo,hi with the lower first, such as -1,1'
  const [low, high] = numbers('--range', text, [2], wanted)
  return low < high ? [low, high] : refuse('--range', text, wanted)
}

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

export function collectParam(
  text: string,
  earlier: Record<string, number> = {},
): Record<string, number> {
  const [, name, value = ''] = /^(.+)=([^=]+)$/s.exec(text) ?? []
  if (!value.trim() || !Number.isFinite(Number(value)))
    refuse('--set', text, 'name=number, such as height=2')
  return { ...earlier, [name]: Number(value) }
}

/** `--at` takes several points. One that begins with a minus would pass for a flag, so each gets its own. */
export function withFlagPerPoint(argv: readonly string[]): string[] {
  const result: string[] = []
  for (const word of argv) {
    const followsPoint = result.at(-2) === '--at' || result.at(-1)?.startsWith('--at=')
    if (followsPoint && /^[-+]?[\d.][\d.e+-]*(,|$)/i.test(word)) result.push('--at')
    result.push(word)
  }
  return result
}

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

export function parseSize(text: string): { width: number; height: number } {
  const [, across, down = across] = /^(\d+)(?:[x×](\d+))?$/i.exec(text.trim()) ?? []
  const [width, height] = [Number(across), Number(down)]
  if ([width, height].every((side) => side >= 1 && side <= MAX_SIDE)) return { width, height }
  return refuse(
    '--size',
    text,
    `N or WxH, such as 1024 or 2048x1024, with sides from 1 to ${MAX_SIDE}`,
  )
}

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

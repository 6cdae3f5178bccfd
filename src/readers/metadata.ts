/** What a file of ours says of its samples. */

import { isNumberWithin, isPlainObject } from '../base/checks.ts'
import { show } from '../base/errors.ts'
import { isPlace, type Place } from '../geo/place.ts'
import type { Bounds } from '../graph/field.ts'
import type { Range } from '../graph/view.ts'
import type { Raster } from './raster.ts'

/** A tile's has only the range. */
export interface FileMetadata {
  readonly width?: number
  readonly height?: number
  readonly bounds?: Bounds
  readonly inclusive?: boolean
  readonly range?: Range
  readonly scale?: number
  readonly place?: Place
}

const isList = (value: unknown, length: number): value is number[] =>
  Array.isArray(value) && value.length === length && value.every(Number.isFinite)

const COUNT = [
  'a whole number from 1',
  (value: unknown) => isNumberWithin(value, { min: 1, whole: true }),
] as const

const RULES: Record<string, readonly [wanted: string, isMet: (value: unknown) => boolean]> = {
  width: COUNT,
  height: COUNT,
  channels: ['1, 2, 3 or 4', (value) => [1, 2, 3, 4].includes(value as number)],
  bounds: [
    '[x0, y0, x1, y1], with some area',
    (b) => isList(b, 4) && b[0] !== b[2] && b[1] !== b[3],
  ],
  range: ['[low, high]', (range) => isList(range, 2) && range[0] <= range[1]],
  inclusive: ['true or false', (value) => typeof value === 'boolean'],
  scale: ['a number', Number.isFinite],
  place: ['as noiseloom wrote it', isPlace],
}

export function metadataProblem(record: Readonly<Record<string, unknown>>): string | undefined {
  const [key, [wanted] = []] =
    Object.entries(RULES).find(
      ([name, [, isMet]]) => record[name] !== undefined && !isMet(record[name]),
    ) ?? []
  return key && `${key} must be ${wanted}, not ${show(record[key])}.`
}

/** Other programs keep a file's text when they crop or resize it. Its levels then mean what they did, but it lies elsewhere. */
export function metadataOf({ record, width, height }: Raster): FileMetadata {
  if (!isPlainObject(record) || metadataProblem(record)) return {}
  const own = record as FileMetadata
  const isResized = (own.width ?? width) !== width || (own.height ?? height) !== height
  return isResized ? { width, range: own.range, inclusive: own.inclusive } : own
}

/** Validates the metadata that noiseloom writes into a baked file, or into its sidecar. */

import { isNumberWithin, isPlainObject } from '../base/checks.ts'
import { show } from '../base/errors.ts'
import { isPlace, type Place } from '../geo/place.ts'
import type { Bounds } from '../graph/field.ts'
import type { Range } from '../graph/view.ts'
import type { Raster } from './raster.ts'

/** What a baked file says of its samples. A tile's metadata has only the range. */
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

const RULES: Record<string, readonly [expected: string, isMet: (value: unknown) => boolean]> = {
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

/** Returns an error message for the first invalid property, or undefined if all are valid. */
export function metadataProblem(metadata: Readonly<Record<string, unknown>>): string | undefined {
  const [key, [expected] = []] =
    Object.entries(RULES).find(
      ([name, [, isMet]]) => metadata[name] !== undefined && !isMet(metadata[name]),
    ) ?? []
  return key && `${key} must be ${expected}, not ${show(metadata[key])}.`
}

/**
 * Returns a raster's metadata, or an empty object if it has none that is valid. Other programs keep
 * the metadata when they crop or resize a file. The range then still holds, but the bounds and the
 * place do not, so they are dropped.
 */
export function metadataOf({ record, width, height }: Raster): FileMetadata {
  if (!isPlainObject(record) || metadataProblem(record)) return {}
  const metadata = record as FileMetadata
  const isResized = (metadata.width ?? width) !== width || (metadata.height ?? height) !== height
  return isResized ? { width, range: metadata.range, inclusive: metadata.inclusive } : metadata
}

/** Notes on how an integer file's levels were used: samples that were clipped, or crowded onto a few of them. */
import { ELEVATION_RANGES, type Format } from '../../formats/encoders.ts'
import type { Range } from '../../graph/view.ts'
import { short } from './short-number.ts'

/**
 * Samples that use less than this share of a file's range get a note. For an elevation format, it is a
 * share of 2¹⁶ levels.
 */
const LEAST_SHARE = 0.01

/** What a bake found out about the samples that it wrote. */
export interface Found {
  readonly min: number
  readonly max: number
  readonly clipped: number
  readonly isFlat: boolean
}

export function levelNotes(format: Format, [low, high]: Range, found: Found): string[] {
  const { min, max, clipped, isFlat } = found
  const isElevation = format in ELEVATION_RANGES
  if (clipped) {
    const remedy = isElevation
      ? `Lower --scale: ${format} holds no more.`
      : 'Widen --range to keep them.'
    return [
      `${clipped} samples lay beyond ${short(low, 6)} to ${short(high, 6)}, and were clipped. ${remedy}`,
    ]
  }
  if (isFlat) return []
  const share = (max - min) / (high - low)
  if (isElevation) {
    const steps = Math.round(share * 2 ** 24)
    const step = short((high - low) / 2 ** 24, 2)
    return steps < LEAST_SHARE * 2 ** 16
      ? [
          `The relief is ${short(max - min, 3)} m, which is ${steps} steps of ${step} m in ${format}. Give --scale, the metres in a unit, or a larger one.`,
        ]
      : []
  }
  if (!(share < LEAST_SHARE)) return []
  // Enough digits to tell the two ends apart, rounded outwards.
  const unit = 10 ** Math.floor(Math.log10(max - min) - 1)
  const ends = [Math.floor(min / unit), Math.ceil(max / unit)].map((end) => short(end * unit, 12))
  return [
    `The samples use ${short(100 * share, 2)}% of the range ${short(low, 6)} to ${short(high, 6)}, so most of their precision is lost. Give --range ${ends}.`,
  ]
}

/**
 * A 16-bit file needs half the bytes of its samples, so a GPU may send only their levels. A second
 * pass packs them, two to a word, and finds the true extremes. It compares each sample with the
 * least float of the next level, so the levels are exactly those that the CPU would find.
 */

import type { Grid } from '../bake/job.ts'
import { levelsOver } from '../formats/writer.ts'
import type { Range } from '../graph/view.ts'
import type { OwnTexture } from '../languages/module.ts'
import type { BlockSource, Read } from './block-bands.ts'
import type { Block } from './cutting.ts'

export const TOP_LEVEL = 65535

/** Float32 must place a sample to well within a level, and hold the scale. */
export const suitsLevels = ([low, high]: Range): boolean =>
  Math.max(-low, high) < 8 * (high - low) && high - low > 1e-20 && high - low < 1e20

/** For each level, the value at its middle. */
export const valuesOfLevels = ([low, high]: Range): Float32Array =>
  Float32Array.from(
    { length: TOP_LEVEL + 1 },
    (_, level) => low + (level * (high - low)) / TOP_LEVEL,
  )

/** A shader takes `guess = floor((value - low) * scale)`, and adds 1 if the value reaches `thresholds[guess]`. */
export interface Quantiser {
  readonly low: number
  readonly scale: number
  /** 256 to a row. */
  readonly thresholds: OwnTexture
}

export function quantiserOf(range: Range): Quantiser {
  const [levelOf, values] = [levelsOver(range, TOP_LEVEL), valuesOfLevels(range)]
  const data = values.map((value, level) => {
    if (level === TOP_LEVEL) return 3e38
    let [below, above] = [value, values[level + 1]]
    for (;;) {
      const middle = Math.fround((below + above) / 2)
      if (middle === below || middle === above) return above
      if (levelOf(middle) > level) above = middle
      else below = middle
    }
  })
  const thresholds = { width: 256, height: 256, data, isScalar: true }
  return { low: range[0], scale: TOP_LEVEL / (range[1] - range[0]), thresholds }
}

export interface LevelRead extends Omit<Read, 'take'> {
  /** Fills the words of each row, and gives the extremes. They are beyond any range if a sample is not finite. */
  take(words: Float32Array): Range
}

/** Starts a block of samples whose levels are wanted. */
export type StartLevels = (block: Block) => LevelRead

export const wordsInRow = ({ width }: Pick<Grid, 'width'>): number => Math.ceil(width / 2)

/** The same grid, with a word for a sample. `onExtremes` hears of each block that is taken. */
export function asWords(
  { grid, pace, most }: BlockSource,
  start: StartLevels,
  onExtremes: (found: Range) => void,
): BlockSource {
  return {
    grid: { ...grid, width: wordsInRow(grid) },
    pace: {
      get isMeasured() {
        return pace.isMeasured
      },
      get samples() {
        return pace.samples / 2
      },
      record: (words, waited, elapsed) => pace.record(2 * words, waited, elapsed),
    },
    most: { ...most, width: wordsInRow(most), samples: most.samples / 2 },
    patch: { width: 1 },
    start({ x, y, width, height }) {
      const read = start({ x: 2 * x, y, width: Math.min(2 * width, grid.width - 2 * x), height })
      return { ...read, take: (words) => onExtremes(read.take(words)) }
    },
  }
}

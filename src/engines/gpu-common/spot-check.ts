/**
 * Compares a few samples of each band with the reference, to catch a driver that silently returns
 * wrong numbers.
 */
import type { Band } from '../../jobs/engine.ts'
import { type Job, pointOf } from '../../jobs/job.ts'
import { probeOf } from '../../jobs/probe.ts'
import { range } from '../../nodes/range.ts'

/** One sample is checked in each rectangle of this many columns and rows. */
const CHECK_COLUMNS = 256
const CHECK_ROWS = 16
/** The error that counts as a fault, as a fraction of the range. It is far above the parity tolerance, which a steep graph may miss on a sound driver. */
const GROSS_ERROR = 2 ** -9
/** A relative shift of position, larger than float32's rounding. A sample that this shift changes is at a jump. */
const SLIP = 2 ** -19
/** Offsets to nearby samples. Most must be wrong too before the driver is blamed. */
const NEIGHBOURS = [
  [2, 0],
  [-2, 1],
  [1, 2],
  [-1, -2],
  [5, 1],
  [-5, -1],
]

/** Returns a function that describes a band's fault, or returns undefined if it finds none. */
export function spotChecker(job: Job): (band: Band) => string | undefined {
  const { field, grid, settings } = job
  const { valueAt } = probeOf(job)
  const [low, high] = range(field, { params: settings.params, time: settings.time })
  const { width, channels } = grid
  const reach = 1024 * Math.max(Math.abs(grid.stepX), Math.abs(grid.stepY))
  let greatest = 0

  return ({ firstRow, data }) => {
    const rows = data.length / width / channels

    function faultAt(column: number, row: number): string | undefined {
      const [i, j] = [
        Math.max(0, Math.min(column, width - 1)),
        Math.max(0, Math.min(row, rows - 1)),
      ]
      const point = pointOf(grid, i, firstRow + j)
      const expected = valueAt(point)
      greatest = Math.max(greatest, ...expected.map(Math.abs).filter(Number.isFinite))
      const limit =
        GROSS_ERROR * (Number.isFinite(high - low) ? Math.max(high - low, greatest) : greatest) +
        2 ** -100
      const differs = (values: ArrayLike<number>): boolean =>
        expected.some((part, index) => !(Math.abs(part - values[index]) <= limit))
      const actual = data.subarray((j * width + i) * channels).subarray(0, channels)
      // A value that is not finite is the graph's fault, and at a jump either side is right.
      if (!differs(actual) || !expected.map(Math.fround).every(Number.isFinite)) return undefined
      const isAtJump = [SLIP, -SLIP].some((slip) =>
        differs(valueAt(point.map((x) => x + slip * Math.max(Math.abs(x), reach)))),
      )
      return isAtJump
        ? undefined
        : `The driver gave ${actual} at (${point.join(', ')}), where the reference gives ${expected}.`
    }

    for (let top = 0; top < rows; top += CHECK_ROWS) {
      for (let left = 0; left < width; left += CHECK_COLUMNS) {
        // Vary the position within each rectangle, so that the checks do not all fall on one column or
        // row.
        const i = left + ((37 * (firstRow + top) + 101) % Math.min(CHECK_COLUMNS, width - left))
        const j = top + ((left / CHECK_COLUMNS + 7) % Math.min(CHECK_ROWS, rows - top))
        const fault = faultAt(i, j)
        if (
          fault &&
          NEIGHBOURS.filter(([di, dj]) => faultAt(i + di, j + dj)).length > NEIGHBOURS.length / 2
        )
          return fault
      }
    }
    return undefined
  }
}

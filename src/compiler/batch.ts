/**
 * Interprets a program at many points at once. Walking the program is most of an interpreter's
 * work, and a batch shares that, so this is fast with no generated code, which a strict content
 * security policy would report.
 */
import { type Domain, interpret } from './interpret.ts'
import { applyScalar } from './operations.ts'
import type { Fn } from './program.ts'

/** A value at each point of the batch, or a single one that all the points share. */
type Column = readonly number[]

/** Calls `compute` with each point's values. The `row` array is reused between calls. */
function mapRows<Result>(columns: Column[], compute: (row: number[]) => Result): Result[] {
  const length = columns.reduce((greatest, column) => Math.max(greatest, column.length), 1)
  const row = columns.map(([first]) => first)
  const results: Result[] = []
  for (let point = 0; point < length; point++) {
    for (let index = 0; index < columns.length; index++)
      if (columns[index].length > 1) row[index] = columns[index][point]
    results.push(compute(row))
  }
  return results
}

const transposed = (rows: readonly number[][]): number[][] =>
  rows[0].map((_, index) => rows.map((row) => row[index]))

const COLUMNS: Domain<Column> = {
  of: (value) => [value],
  scalar: (op, type, args) => mapRows(args, (row) => applyScalar(op, type, row)),
  kernel({ reference, settings }, components) {
    if (!reference) return undefined
    const args = [...components, ...settings.map((setting) => [setting])]
    const values = mapRows(args, (row) => reference(...row))
    return typeof values[0] === 'number' ? [values as number[]] : transposed(values as number[][])
  },
  // Iterations past a point's own count never change its result, so the longest loop serves all.
  limits: (counts) => [
    0,
    // biome-ignore lint/complexity/useMathMinMax: a NaN count must be skipped, not spread
    counts.reduce((greatest, count) => (count > greatest ? count : greatest), 0),
  ],
  either: (_, later) => later,
}

/** Returns each component of the value of `main`, at every one of `points`. */
export function evaluateBatch(main: Fn, points: number[][], inputs: readonly number[]): Column[] {
  const columns = interpret(main, [transposed(points)], COLUMNS, { inputs: inputs.map(COLUMNS.of) })
  return columns.map((column) => (column.length > 1 ? column : points.map(() => column[0])))
}

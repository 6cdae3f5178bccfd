/**
 * Looks up EPSG codes in generated tables. A code's number does not tell its kind: 4647 is projected,
 * and 6318 geographic.
 */
import {
  COMPOUND,
  GEOGRAPHIC,
  GEOGRAPHIC_3D,
  IN_FEET,
  IN_SURVEY_FEET,
  OTHER,
  PROJECTED,
} from './epsg-codes.ts'

/**
 * Decodes a table of `epsg-codes.ts`. Numbers are in base 36, and a row's first is the difference from
 * the previous row's code.
 */
function* rowsOf(table: string): Generator<number[]> {
  let code = 0
  for (const row of table.trim().split(/\s/)) {
    const [gap, second = 0, third] = row.split(':').map((digits) => Number.parseInt(digits, 36))
    code += gap
    yield [code, second, third]
  }
}

/** Whether `code` is in a table of runs, whose rows are a first code and the count of codes that follow it. */
function isAmong(runs: string, code: number): boolean {
  for (const [first, more] of rowsOf(runs)) if (code >= first && code <= first + more) return true
  return false
}

/**
 * Splits a code into the horizontal and vertical codes that GeoTIFF wants. For a geographic 3D system,
 * the vertical one is the code itself.
 */
export function epsgParts(code: number): [horizontal: number, vertical?: number] {
  for (const [rowCode, offset] of rowsOf(GEOGRAPHIC_3D))
    if (rowCode === code) return [code + offset, code]
  for (const [rowCode, horizontal, vertical] of rowsOf(COMPOUND))
    if (rowCode === code) return [horizontal, vertical]
  return [code]
}

/**
 * Returns the kind of a coordinate system, or of its horizontal part. `other` is a geocentric or
 * vertical system, which has no such part. Undefined if the code is not in the tables.
 */
export function epsgKind(code: number): 'geographic' | 'projected' | 'other' | undefined {
  const [horizontal] = epsgParts(code)
  if (isAmong(GEOGRAPHIC, horizontal)) return 'geographic'
  if (isAmong(PROJECTED, horizontal)) return 'projected'
  return isAmong(OTHER, horizontal) ? 'other' : undefined
}

/**
 * Returns the EPSG code of a system's unit if that is the foot (9002) or the US survey foot (9003), or
 * else undefined.
 */
export const footOf = (code: number): number | undefined =>
  isAmong(IN_FEET, code) ? 9002 : isAmong(IN_SURVEY_FEET, code) ? 9003 : undefined

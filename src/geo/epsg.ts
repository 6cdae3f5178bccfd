/** What an EPSG code stands for. The number does not tell: 4647 is projected, and 6318 geographic. */
import {
  COMPOUND,
  GEOGRAPHIC,
  GEOGRAPHIC_3D,
  IN_FEET,
  IN_SURVEY_FEET,
  OTHER,
  PROJECTED,
} from './epsg-codes.ts'

/** Each row's numbers are in base 36, and its first counts on from that of the row before. */
function* rowsOf(table: string): Generator<number[]> {
  let code = 0
  for (const row of table.trim().split(/\s/)) {
    const [gap, second = 0, third] = row.split(':').map((digits) => Number.parseInt(digits, 36))
    code += gap
    yield [code, second, third]
  }
}

function isAmong(runs: string, code: number): boolean {
  for (const [first, more] of rowsOf(runs)) if (code >= first && code <= first + more) return true
  return false
}

/** GeoTIFF names a system with heights by two codes. In a geographic 3D one, the second is its own. */
export function epsgParts(code: number): [horizontal: number, vertical?: number] {
  for (const [own, offset] of rowsOf(GEOGRAPHIC_3D)) if (own === code) return [code + offset, code]
  for (const [own, horizontal, vertical] of rowsOf(COMPOUND))
    if (own === code) return [horizontal, vertical]
  return [code]
}

/**
 * The kind of a system, or of its horizontal part. An `other` has none, being geocentric or vertical.
 * A code that is not in the table has no kind.
 */
export function epsgKind(code: number): 'geographic' | 'projected' | 'other' | undefined {
  const [horizontal] = epsgParts(code)
  if (isAmong(GEOGRAPHIC, horizontal)) return 'geographic'
  if (isAmong(PROJECTED, horizontal)) return 'projected'
  return isAmong(OTHER, horizontal) ? 'other' : undefined
}

/** The code of a system's unit, if that is a foot. */
export const footOf = (code: number): number | undefined =>
  isAmong(IN_FEET, code) ? 9002 : isAmong(IN_SURVEY_FEET, code) ? 9003 : undefined

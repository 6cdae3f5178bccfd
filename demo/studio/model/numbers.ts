/** Formats, rounds and parses numbers for the interface. */
export const formatNumber = (value: number, digits = 4): string =>
  Number.isFinite(value)
    ? `${Number(value.toPrecision(digits))}`.replace('-', '−')
    : Number.isNaN(value)
      ? 'NaN'
      : value < 0
        ? '−∞'
        : '∞'

export const clamp = (value: number, low: number, high: number): number =>
  Math.min(Math.max(value, low), high)

export const formatLength = (metres: number): string =>
  Math.abs(metres) >= 10_000 ? `${formatNumber(metres / 1000)} km` : `${formatNumber(metres)} m`

/** Rounds to about a thousandth of `span`, which is as precise as a mouse can be. */
export const rounded = (value: number, span: number): number =>
  Number(value.toFixed(clamp(Math.ceil(2.5 - Math.log10(span)), 0, 20)))

/**
 * Parses a typed number, and accepts a decimal comma and the Unicode minus. Returns NaN if the text
 * is not a number.
 */
export function parseNumber(text: string): number {
  const plain = text.trim().replace('−', '-')
  if (/^-?[1-9]\d{0,2},\d{3}$/.test(plain))
    throw new Error(
      `${text} could be ${plain.replace(',', '')} or ${plain.replace(',', '.')}. Write one of those.`,
    )
  return plain ? Number(plain.replace(',', '.')) : Number.NaN
}

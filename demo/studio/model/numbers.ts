export const short = (value: number, digits = 4): string =>
  Number.isFinite(value)
    ? `${Number(value.toPrecision(digits))}`.replace('-', '−')
    : Number.isNaN(value)
      ? 'NaN'
      : value < 0
        ? '−∞'
        : '∞'

export const clamp = (value: number, low: number, high: number): number =>
  Math.min(Math.max(value, low), high)

export const lengthText = (metres: number): string =>
  Math.abs(metres) >= 10_000 ? `${short(metres / 1000)} km` : `${short(metres)} m`

/** To about a thousandth of `span`, which is as finely as a mouse can say. */
export const rounded = (value: number, span: number): number =>
  Number(value.toFixed(clamp(Math.ceil(2.5 - Math.log10(span)), 0, 20)))

/** A decimal comma and a true minus will do. NaN for text that is no number. */
export function numberIn(text: string): number {
  const plain = text.trim().replace('−', '-')
  if (/^-?[1-9]\d{0,2},\d{3}$/.test(plain))
    throw new Error(
      `${text} could be ${plain.replace(',', '')} or ${plain.replace(',', '.')}. Write one of those.`,
    )
  return plain ? Number(plain.replace(',', '.')) : Number.NaN
}

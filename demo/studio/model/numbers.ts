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

/** Rounds a number to a few significant digits, for a note. */
export const short = (value: number, digits = 4): number => Number(value.toPrecision(digits))

/** A number as a note gives it. */
export const short = (value: number, digits = 4): number => Number(value.toPrecision(digits))

/** Writes numbers as shader literals. */

/** WGSL refuses a literal above the greatest float32, even one that rounds to it. */
const FLOAT32_MAX = 3.4028234e38

/**
 * The shortest text that parses to the same float32. GLSL has no literal for infinity or NaN, so
 * infinity is clamped and NaN becomes a division.
 */
export function floatLiteral(value: number): string {
  if (Number.isNaN(value)) return '(0.0 / 0.0)'
  const single = Math.fround(Math.sign(value) * Math.min(FLOAT32_MAX, Math.abs(value)))
  let shortest = single
  const isExactWhole = Number.isInteger(single) && Math.abs(single) < 1e10
  for (let digits = 9; digits > 0 && !isExactWhole; digits--) {
    const rounded = Number(single.toPrecision(digits))
    if (Math.fround(rounded) === single && Math.abs(rounded) <= FLOAT32_MAX) shortest = rounded
  }
  return `${shortest}`.replace(/^-?\d+$/, '$&.0')
}

/** Numbers that stand in for infinity and zero, which shaders handle badly. The range pass knows them for what they are. */

/**
 * Stands for infinity, as the initial value of a search for a minimum. It is just under the
 * greatest float32.
 */
export const FAR = 3e38

/** Stands for zero, as the lower limit of a divisor. */
export const TINY = 1e-30

/** The square root of `TINY`, for a divisor that is squared before the division. */
export const TINY_ROOT = 1e-15

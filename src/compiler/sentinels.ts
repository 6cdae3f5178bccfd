/** Numbers that stand in for infinity and zero, which shaders handle badly. The range pass knows them for what they are. */

/** Starts a search for the least of some values. */
export const FAR = 3e38

/** The least that a divisor is allowed to be. */
export const TINY = 1e-30

/** The same, for a divisor that is squared on the way. */
export const TINY_ROOT = 1e-15

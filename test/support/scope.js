/** `npm test` runs a quick subset. `.ci/run` sets `EXHAUSTIVE`, and runs everything. */
import { test } from 'vitest'

export const EXHAUSTIVE = Boolean(process.env.EXHAUSTIVE)

/** A test that the quick subset skips. */
export const slowTest = test.skipIf(!EXHAUSTIVE)

/** The seeds of generated graphs, from 0: `all` of them, or the first `quick` in the quick subset. `GRAPHS` overrides both. */
export const graphSeeds = ({ quick, all }) => [
  ...Array(Number(process.env.GRAPHS ?? (EXHAUSTIVE ? all : quick))).keys(),
]

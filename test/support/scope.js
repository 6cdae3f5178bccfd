/** `npm test` runs a quick subset. `.ci/run` sets `EXHAUSTIVE`, and runs everything. */
import { createHash } from 'node:crypto'
import { test } from 'vitest'

export const EXHAUSTIVE = Boolean(process.env.EXHAUSTIVE)

/** A test that the quick subset skips. */
export const slowTest = test.skipIf(!EXHAUSTIVE)

/** A number in [0, 1) from a name alone, so that a new case does not change which others the quick subset takes. */
export const hashOf = (name) => createHash('sha256').update(name).digest().readUInt32BE() / 2 ** 32

/** The seeds of generated graphs, from 0: `all` of them, or the first `quick` in the quick subset. `GRAPHS` overrides both. */
export const graphSeeds = ({ quick, all }) => [
  ...Array(Number(process.env.GRAPHS ?? (EXHAUSTIVE ? all : quick))).keys(),
]

/** `npm test` runs a quick subset. `.ci/run` sets `EXHAUSTIVE`, and runs everything. */
import { createHash } from 'node:crypto'
import { test } from 'vitest'

export const EXHAUSTIVE = Boolean(process.env.EXHAUSTIVE)

/** A test that the quick subset skips. */
export const slowTest = test.skipIf(!EXHAUSTIVE)

/** A table whose rows are each slow, such as one that starts a process for each. The quick subset runs only the first. */
export const sampledTest = {
  for: (rows) => (name, body) =>
    test.for(rows)(name, (row, context) => {
      context.skip(!EXHAUSTIVE && row !== rows[0])
      return body(row, context)
    }),
}

/** A number in [0, 1) from a name alone, so that a new case does not change which others the quick subset takes. */
export const hashOf = (name) => createHash('sha256').update(name).digest().readUInt32BE() / 2 ** 32

/** The seeds of generated graphs, from 0: `all` of them, or the first `quick` in the quick subset. `GRAPHS` overrides both. */
export const graphSeeds = ({ all, quick = all }) => [
  ...Array(Number(process.env.GRAPHS ?? (EXHAUSTIVE ? all : quick))).keys(),
]

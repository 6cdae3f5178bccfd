/** `npm test` runs a quick subset. `.ci/run` sets `EXHAUSTIVE`, and runs everything. */
import { test } from 'vitest'

export const EXHAUSTIVE = Boolean(process.env.EXHAUSTIVE)

/** A test that the quick subset skips. */
export const slowTest = test.skipIf(!EXHAUSTIVE)

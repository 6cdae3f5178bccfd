/** Prints the gzipped bytes of each example page, and records them for `page-bundles.test.js`. */
import { writeFileSync } from 'node:fs'
import { EXAMPLE_NAMES, examplePage, RECORDED_SIZES } from '../test/support/production-page.js'

const sizes = {}
for (const name of EXAMPLE_NAMES) sizes[name] = (await examplePage(name)).bytes
console.table(sizes)
writeFileSync(RECORDED_SIZES, `${JSON.stringify(sizes, null, 2)}\n`)

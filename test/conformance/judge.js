/** Holds the reference and a real shader to the numbers of the original libraries. */
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { range, sampler, toJSON } from 'noiseloom'
import { expect, test } from 'vitest'
import { sharedPage } from '../support/tools.js'

export function vectors(name) {
  const folder = process.env.REFERENCE_DIR ?? fileURLToPath(new URL('vectors', import.meta.url))
  return JSON.parse(readFileSync(join(folder, `${name}.json`), 'utf8'))
}

const EXACT = 1e-9
const PARITY = 2 ** -16

/** The places at which `actual` is further from `expected` than `allowed` says. */
function misses(actual, expected, allowed) {
  return expected.flatMap((given, place) => {
    const wanted = [given].flat().map(Number)
    const found = [actual[place]].flat().map(Number)
    const isMet = (x, c) =>
      Number.isFinite(x) ? Math.abs(found[c] - x) <= allowed(x) : Object.is(found[c], x)
    return wanted.every(isMet) ? [] : [`${place}: ${found} for ${wanted}`]
  })
}

/**
 * Gives a function that declares the tests of one case. `build` gives the field; `rounding` is what
 * upstream's own storage loses; `cpuOnly` says why float32 cannot hold it.
 */
export function judge() {
  const page = sharedPage(new URL('points.page.js', import.meta.url), process.env.DRIVER)
  return ({ name, build, points, values, rounding = () => 0, cpuOnly }) => {
    test(`${name}: reference${cpuOnly ? ` only, as ${cpuOnly}` : ''}`, () => {
      expect(values).toHaveLength(points.length)
      const sample = sampler(build())
      const actual = points.map((point) => sample(...point))
      expect(misses(actual, values, (x) => EXACT * Math.max(1, Math.abs(x)) + rounding(x))).toEqual(
        [],
      )
    })
    if (cpuOnly) return
    test(`${name}: shader`, async (context) => {
      const { call, problems } = await page(context)
      const field = build()
      const [low, high] = range(field, { dimensions: points[0].length })
      const span = (x) =>
        Number.isFinite(high - low)
          ? Math.max(high - low, Math.abs(x) / 128)
          : Math.max(2, Math.abs(x))
      const actual = await call('drawAt', toJSON(field), points)
      const allowed = (x) => PARITY * span(x) + rounding(x)
      expect(misses(actual, values, allowed)).toEqual([])
      expect(problems.splice(0)).toEqual([])
    })
  }
}

/** Holds the reference and a real shader to the numbers of the original libraries. */
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { range, sampler, toJSON } from 'noiseloom'
import { expect, test } from 'vitest'
import { nodesOf } from '../../dist/graph/field.js'
import { scatteredPoints } from '../support/statistics.js'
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

/** On a jump, float32 may land on either side. So the value must be one that the reference gives within a hair of the point. */
function isAcrossJump(field, point, value, allowed) {
  if (field.kind !== 'scalar') return false
  const sample = sampler(field)
  const around = [
    point,
    ...scatteredPoints(60, point.length, 2 ** -19).map((slip) =>
      point.map((x, axis) => x + slip[axis]),
    ),
  ].map((near) => sample(...near))
  return (
    value >= Math.min(...around) - allowed(value) && value <= Math.max(...around) + allowed(value)
  )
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
      // A constant has no range, but a GPU's pow may still be four steps of float32 out.
      const span = (x) =>
        Number.isFinite(high - low)
          ? Math.max(high - low, Math.abs(x) / 32)
          : Math.max(2, Math.abs(x))
      const drawn = await call('drawAt', toJSON(field), points)
      const mayJump = [...nodesOf(field)].some(({ type }) => type.jumps)
      const allowed = (x) => PARITY * span(x) + rounding(x)
      const atJump = (place) =>
        mayJump && isAcrossJump(field, points[place], Number(drawn[place][0]), allowed)
      expect(
        misses(drawn, values, allowed).filter((miss) => !atJump(Number.parseInt(miss, 10))),
      ).toEqual([])
      expect(problems.splice(0)).toEqual([])
    })
  }
}

/** Holds the reference and a real shader to the numbers of the original libraries. */
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { range, sampler, toJSON } from 'noiseloom'
import { expect, test } from 'vitest'
import { nodesOf } from '#src/graph/walk.ts'
import { EXHAUSTIVE, hashOf } from '../support/scope.js'
import { scatteredPoints } from '../support/statistics.js'
import { sharedPage } from '../support/tools.js'

export function vectors(name) {
  const folder = process.env.REFERENCE_DIR ?? fileURLToPath(new URL('vectors', import.meta.url))
  return JSON.parse(readFileSync(join(folder, `${name}.json`), 'utf8'))
}

const EXACT = 1e-9
const PARITY = 2 ** -16
/** Of a case's points. Many are round numbers, and so lie at a jump far more often than chance has it. */
const MOST_AT_JUMPS = 0.05
/** The share of the cases that the quick subset draws. */
const QUICK_SHARE = 1 / 40

/** The places at which `actual` is further from `expected` than `allowed` says. */
function misses(actual, expected, allowed) {
  return expected.flatMap((given, place) => {
    const wanted = [given].flat().map(Number)
    const found = [actual[place]].flat().map(Number)
    const isMet = (x, c) =>
      Number.isFinite(x) ? Math.abs(found[c] - x) <= allowed(x, place) : Object.is(found[c], x)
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

/** What a shader's error at a value is a share of. */
function spanFor(field, points, values) {
  const [low, high] = range(field, { dimensions: points[0].length })
  const finite = values.flat().map(Number).filter(Number.isFinite)
  const spread = Math.max(...finite) - Math.min(...finite)
  return (x) => {
    // A few points may have no spread, so they are taken to have that of noise.
    const size = Math.max(2, Math.abs(x))
    if (!Number.isFinite(high - low)) return size
    // A constant has no range, but a GPU's pow may still be four steps of float32 out.
    return Math.max(Math.min(high - low, Math.max(size, 4 * spread)), Math.abs(x) / 32)
  }
}

/**
 * Gives a function that declares the tests of one case. `build` gives the field; `rounding` is what
 * upstream's own storage loses, of a value at a place; `cpuOnly` says why float32 cannot hold it.
 */
export function judge() {
  const page = sharedPage(new URL('points.page.js', import.meta.url), process.env.DRIVER)
  return ({ name, build, points, values, rounding = () => 0, cpuOnly }) => {
    test(`${name}: reference${cpuOnly ? ` only, as ${cpuOnly}` : ''}`, () => {
      expect(points).not.toHaveLength(0)
      expect(values).toHaveLength(points.length)
      const sample = sampler(build())
      const actual = points.map((point) => sample(...point))
      expect(
        misses(actual, values, (x, place) => EXACT * Math.max(1, Math.abs(x)) + rounding(x, place)),
      ).toEqual([])
    })
    if (cpuOnly || (!EXHAUSTIVE && hashOf(name) >= QUICK_SHARE)) return
    test(`${name}: shader`, async (context) => {
      const { call, problems } = await page(context)
      const field = build()
      const span = spanFor(field, points, values)
      const drawn = await call('drawAt', toJSON(field), points)
      const mayJump = [...nodesOf(field)].some(({ type }) => type.jumps)
      const allowed = (x, place) => PARITY * span(x) + rounding(x, place)
      const atJump = (place) =>
        mayJump &&
        isAcrossJump(field, points[place], Number(drawn[place][0]), (x) => allowed(x, place))
      const missed = misses(drawn, values, allowed)
      expect(missed.filter((miss) => !atJump(Number.parseInt(miss, 10)))).toEqual([])
      expect(missed.length, `${missed}`).toBeLessThanOrEqual(
        Math.ceil(MOST_AT_JUMPS * points.length),
      )
      expect(problems.splice(0)).toEqual([])
    })
  }
}

/** Nodes whose own options put them far out. The examples, which sit at the origin, cannot show this. */
import * as n from 'noiseloom'
import { describe, expect, test } from 'vitest'
import { planJob } from '#src/bake/plan/map.ts'
import { measureParity, trialsOver } from '#src/engines/parity.ts'
import { asScalar, HOME, TYPES } from '../support/cases.js'
import { EXHAUSTIVE } from '../support/scope.js'
import { collect, DRIVERS, openSimd, shared, sharedEngine } from '../support/tools.js'

const SIZE = 36
const FAR = trialsOver(HOME, SIZE)[2].bounds
const [X, Y] = FAR
const points = [
  [0.3, 0.4],
  [3.1, 0.7],
  [2.2, 3.3],
  [0.9, 2.1],
].map(([x, y]) => [X + x, Y + y])
const pixels = { width: 3, height: 2, data: [0, 0.3, 1, 0.7, 0.2, 0.5] }
const HUGE = 1e8

/** Bounds as wide as the others, round a border of the field somewhere on the line y = HUGE / 3. */
function roundBorder(field) {
  const at = (x) => n.sampler(field)(x, HUGE / 3)
  let [left, right] = [HUGE / 10, HUGE]
  while (right - left > 0.1) {
    const middle = (left + right) / 2
    if (at(middle) === at(left)) left = middle
    else right = middle
  }
  return [left - 2, HUGE / 3, left + 2, HUGE / 3 + 4]
}

const regions = n.regions({ count: 12, size: HUGE })
const triangle = n.ifs({ maps: [[0.5, 0, 0, 0, 0.5, 0]], width: HUGE, height: HUGE, depth: 1 })
const PLACED = [
  [n.nearest({ points })],
  [n.polygon({ points })],
  [n.metaballs({ balls: points.map((point) => [...point, 1, 1]) })],
  [n.rectangles(0, { rectangles: [[...points[0], ...points[2], 1]] })],
  [regions, roundBorder(regions)],
  [triangle, roundBorder(triangle)],
  [n.project(n.simplex(), { radius: HUGE }), [10, 20, 10 + 2e-6, 20 + 2e-6]],
  [n.heightmap({ pixels, bounds: FAR })],
  [n.image({ pixels, bounds: FAR })],
  [n.reflect(n.simplex(), { line: [...points[0], ...points[2]] })],
  [n.affine(n.simplex(), { matrix: [1, 0.2, X, -0.3, 1, Y] })],
  [n.repeat(n.simplex(), { x: X + 2, y: 2 - Y })],
  [n.tileable(n.perlin(), 2 ** 28)],
  [n.tileable(n.perlin(), 2 ** 28, { method: 'crossFade' })],
].map(([field, bounds = FAR]) => ({ name: field.type.name, field, bounds }))

test('every node that says it is inexact is tried here', () => {
  const declared = [...TYPES.values()].filter(({ inexact }) => inexact).map(({ name }) => name)
  expect(PLACED.map(({ name }) => name)).toEqual(expect.arrayContaining(declared))
})

describe.each([...(EXHAUSTIVE ? DRIVERS : []), 'cpu'])('%s', (driver) => {
  const engine = driver === 'cpu' ? shared(async () => openSimd()) : sharedEngine(driver)

  test.for(PLACED)(
    '$name is exact, unless its record says not',
    async ({ field, bounds }, context) => {
      const job = planJob(asScalar(field), { width: SIZE, bounds })
      const parity = measureParity(job, await collect((await engine(context)).bands(job), job.grid))
      expect(parity.verdict, JSON.stringify(parity)).toBe(
        field.type.inexact ? 'differs' : 'matches',
      )
    },
  )
})

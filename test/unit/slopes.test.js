import {
  add,
  animate,
  component,
  fbm,
  gradient,
  hillshade,
  multiply,
  normal,
  perlin,
  position,
  range,
  sampler,
  simplex,
} from 'noiseloom'
import { expect, test } from 'vitest'
import { CASES } from '../support/cases.js'
import { randomGraph } from '../support/random-graphs.js'
import { EXHAUSTIVE, graphSeeds } from '../support/scope.js'
import { scatteredPoints } from '../support/statistics.js'

const H = 2 ** -22
const POINTS = EXHAUSTIVE ? 40 : 12

/** Where the two one-sided differences disagree, the point is at a crease or a jump, and is left out. */
function expectSlopes(field, dimensions = 2) {
  const settings = { time: 1.3 }
  const [sample, exact] = [field, gradient(field, { withValue: true })].map((x) =>
    sampler(x, settings),
  )
  const [low, high] = range(gradient(field), { dimensions })
  let compared = 0
  for (const point of scatteredPoints(POINTS, dimensions, 3)) {
    const found = exact(...point)
    const here = sample(...point)
    expect(found.at(-1)).toBeCloseTo(here, 9)
    for (const axis of point.keys()) {
      const [ahead, behind] = [H, -H].map(
        (h) => (sample(...point.with(axis, point[axis] + h)) - here) / h,
      )
      const size = 1 + Math.abs(ahead)
      expect(
        found[axis] >= low - 1e-9 && found[axis] <= high + 1e-9,
        `${found} in ${[low, high]}`,
      ).toBe(true)
      if (Math.abs(ahead - behind) > 1e-3 * size) continue
      compared++
      expect(Math.abs(found[axis] - (ahead + behind) / 2), `at ${point}`).toBeLessThan(1e-5 * size)
    }
  }
  expect(compared).toBeGreaterThan(0.9 * POINTS * dimensions)
}

test.for(CASES)('the gradient of $name matches finite differences', ({ field }) =>
  expectSlopes(field),
)

/** One needs lattices under it. The others read their source so often that a few in a chain pass the limit of work. */
const UNSUITED = ['tileable', 'ambientOcclusion', 'shadow']

test.for(graphSeeds({ quick: 3, all: 30 }))('so does that of random graph %i', (seed) => {
  expectSlopes(randomGraph(seed, 4, ({ name }) => !UNSUITED.includes(name)))
})

test('so does one in a volume, and where the speed of time varies with place', () => {
  expectSlopes(animate(fbm(simplex(), { octaves: 2 }), { speed: perlin() }), 3)
})

test('a plane has the normal and the shade that geometry gives it', () => {
  const slope = add(multiply(component(position()), 0.75), 5)
  expect(sampler(normal(slope))(3, 4)).toEqual([-0.6, -0, 0.8])
  expect(sampler(normal(slope, { method: 'forward', spacing: 1 }))(3, 4)).toEqual([-0.6, -0, 0.8])
  expect(sampler(hillshade(slope, { azimuth: 180, elevation: 0 }))(3, 4)).toBeCloseTo(0.6, 12)
})

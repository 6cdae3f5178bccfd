import * as n from 'noiseloom'
import { expect, test } from 'vitest'
import { CASES } from '../support/cases.js'
import { mean, scatteredPoints } from '../support/statistics.js'

const spread = (values) => Math.sqrt(mean(values.map((x) => (x - mean(values)) ** 2)))

function expectRepeats(field, periods) {
  const sample = n.sampler(field, { time: 0.9 })
  for (const point of scatteredPoints(25, periods.length, 9)) {
    for (const [axis, period] of periods.entries()) {
      if (period)
        expect(sample(...point.with(axis, point[axis] - 3 * period))).toBeCloseTo(
          sample(...point),
          8,
        )
    }
  }
}

// Erosion refuses either way, as its own tests show.
test.for(CASES.filter(({ name }) => !name.startsWith('erosion')))(
  '$name tiles, or says why not and cross-fades',
  ({ field }) => {
    try {
      n.sampler(n.tileable(field, 20))
    } catch (error) {
      expect(error.message).toMatch(/^\w+.* cannot be tiled exactly: .* "crossFade"/)
      return expectRepeats(n.tileable(field, 20, { method: 'crossFade' }), [20, 20])
    }
    expectRepeats(n.tileable(field, 20), [20, 20])
  },
)

const SOURCES = Object.entries({
  perlin: n.perlin,
  simplex: n.simplex,
  openSimplex: n.openSimplex,
  value: n.value,
  cellular: n.cellular,
  glslNoise: n.glslNoise,
})

test.for(SOURCES)('%s wraps through octaves, scales, turns, warps and time', ([, source]) => {
  const layered = n.ridged(source({ frequency: 2 }), { frequency: 0.5, octaves: 3, lacunarity: 3 })
  const moved = n.rotate(n.scale(n.translate(layered, { x: 0.3 }), { x: 2 }), { angle: 90 })
  const field = n.turbulence(
    n.warp(moved, source(), n.fbm(source(), { octaves: 2 }), { amount: 0.1 }),
  )
  expectRepeats(n.tileable(field, n.vector(3, 5)), [3, 5])
  expectRepeats(n.tileable(field, n.vector(1, 0)), [1, 0])
  expectRepeats(n.tileable(field, 2), [2, 2, 2])
  expectRepeats(n.animate(n.tileable(field, 2), { loop: 3 }), [2, 2])
  expectRepeats(n.tileable(n.animate(field), 2), [2, 2, 2])
})

test.for(SOURCES)('%s loses no contrast, and does not repeat sooner', ([, source]) => {
  const points = scatteredPoints(4000, 2)
  const [plain, tiled] = [source(), n.tileable(source(), 32)].map((field) => n.sampler(field))
  const values = points.map((point) => tiled(...point))
  expect(spread(values) / spread(points.map((point) => plain(...point)))).toBeCloseTo(1, 1)
  expect(spread(points.map(([x, y], place) => tiled(x + 16, y) - values[place]))).toBeGreaterThan(
    spread(values),
  )
})

test('a lacunarity of 1.5 works while every octave has whole cells', () => {
  expectRepeats(n.tileable(n.fbm(n.perlin(), { lacunarity: 1.5, octaves: 4 }), 8), [8, 8])
})

test.for([
  [(angle) => n.rotate(n.perlin(), { angle, name: 'it' }), 70, 90],
  [(lacunarity) => n.fbm(n.perlin(), { lacunarity, name: 'it' }), 2.17, 2],
  [(frequency) => n.fbm(n.perlin(), { frequency, name: 'it' }), 1.3, 1.25],
  [(frequency) => n.fbm(n.simplex({ frequency, name: 'it' })), 0.1, 0.25],
  [(factor) => n.scale(n.perlin(), { factor, name: 'it' }), 0.7, 0.75],
])('refusal %# names the node and a setting that works', ([make, awkward, nearest]) => {
  expect(() => n.sampler(n.tileable(make(awkward), 4))).toThrow(
    new RegExp(`^\\w+ "it" cannot .* ${nearest}, or .*crossFade`),
  )
  expectRepeats(n.tileable(make(nearest), 4), [4, 4])
})

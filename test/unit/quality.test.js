import { fbm, openSimplex, perlin, range, sampler, simplex, value as valueNoise } from 'noiseloom'
import { describe, expect, test } from 'vitest'
import { CASES } from '../support/cases.js'
import { EXHAUSTIVE } from '../support/scope.js'
import { correlation, mean, scatteredPoints, spectrum } from '../support/statistics.js'

const KERNELS = Object.entries({ perlin, simplex, openSimplex, value: valueNoise })
  .flatMap(([name, source]) =>
    (source === openSimplex ? [2, 3] : [2, 3, 4]).map((dimensions) => ({
      name,
      source,
      dimensions,
    })),
  )
  // `seeds.json` pins every kernel's values, so the quick subset can leave most of these statistics out.
  .filter(({ source, dimensions }) => EXHAUSTIVE || (dimensions === 2 && source === simplex))

describe.each(KERNELS)('$name in $dimensions dimensions', ({ source, dimensions }) => {
  const noise = sampler(source({ seed: 1 }))
  const points = scatteredPoints(20000, dimensions)
  const values = points.map((point) => noise(...point))
  const moved = (move) => points.map((point) => noise(...point.map(move)))
  const axes = [...Array(dimensions).keys()]
  /** Five standard errors of a correlation between unrelated lists this long. */
  const CHANCE = 5 / Math.sqrt(points.length)

  test('stays in [-1, 1], uses most of it, and has no bias', () => {
    const [low, high] = [Math.min(...values), Math.max(...values)]
    expect(low).toBeGreaterThanOrEqual(-1)
    expect(high).toBeLessThanOrEqual(1)
    expect(Math.min(-low, high)).toBeGreaterThan(0.8)
    expect(Math.abs(mean(values))).toBeLessThan(CHANCE / 2)
  })

  test('has no step or crease at cell faces', () => {
    // Smooth noise bends by at most 150 h² in a step h. A crease of slope s gives s·h/2 or more.
    const h = 2e-4
    let worst = 0
    for (const start of points.slice(0, 4)) {
      const along = (k) =>
        noise(...start.map((x, axis) => x + k * h * [0.6, 0.53, -0.47, 0.37][axis]))
      const line = Array.from({ length: 25000 }, (_, k) => along(k))
      for (let k = 2; k < line.length; k++) {
        worst = Math.max(worst, Math.abs(line[k] - 2 * line[k - 1] + line[k - 2]))
      }
    }
    expect(worst).toBeLessThan(150 * h * h)
  })

  test('is unlike its mirror images and its transpose', () => {
    const mirrors = [
      (x) => -x,
      (_, axis, point) => point[axis < 2 ? 1 - axis : axis],
      ...axes.map((flipped) => (x, axis) => (axis === flipped ? -x : x)),
    ]
    for (const mirror of mirrors) {
      expect(Math.abs(correlation(values, moved(mirror)))).toBeLessThan(CHANCE)
    }
  })

  test('is unlike other seeds', () => {
    for (const seed of [0, 2, 3, -1, 257, 65537, 2 ** 31 + 1]) {
      const other = sampler(source({ seed }))
      const theirs = points.map((point) => other(...point))
      expect(Math.abs(correlation(values, theirs)), `seed ${seed}`).toBeLessThan(CHANCE)
    }
  })

  test('is as steep along every axis as along a diagonal', () => {
    const directions = [
      ...axes.map((only) => axes.map((axis) => +(axis === only))),
      ...[1, -1].map((sign) => [Math.SQRT1_2, sign * Math.SQRT1_2, 0, 0]),
    ]
    const steepness = directions.map((direction) => {
      const ahead = moved((x, axis) => x + 1e-4 * direction[axis])
      return Math.sqrt(mean(ahead.map((value, place) => (value - values[place]) ** 2)))
    })
    expect(Math.max(...steepness) / Math.min(...steepness)).toBeLessThan(1.1)
  })

  test('has no spike in its spectrum', () => {
    const size = 256
    const rest = [0.37, 0.61].slice(0, dimensions - 2)
    const power = spectrum(size, (i, j) => noise(i / 4 - 32, j / 4 - 32, ...rest))
    let worst = 0
    for (let i = 0; i < size; i++) {
      for (let j = 0; j < size / 2; j++) {
        let around = 0
        for (let k = 0; k < 169; k++) {
          around += power.at(((i + (k % 13)) % size) - 6).at(j + Math.floor(k / 13) - 6) / 169
        }
        worst = Math.max(worst, power[i][j] / around)
      }
    }
    // Random power is exponential, so the greatest of 2^15 is about 11 times the mean.
    expect(worst).toBeLessThan(16)
  })
})

test.for(CASES)('$name stays inside its range', ({ field }) => {
  const [low, high] = range(field)
  const sample = sampler(field, { time: 3.7 })
  const values = scatteredPoints(EXHAUSTIVE ? 2000 : 50, 2).map((point) => sample(...point))
  expect(Math.min(...values)).toBeGreaterThanOrEqual(low)
  expect(Math.max(...values)).toBeLessThanOrEqual(high)
})

test('octaves do not all vanish at the origin, as unshifted ones do', () => {
  expect(sampler(fbm(perlin(), { shift: false }))(0, 0)).toBeCloseTo(0, 12)
  expect(Math.abs(sampler(fbm(perlin()))(0, 0))).toBeGreaterThan(0.001)
})

/** The search is judged against brute force over the sites, which a look-up of the position reveals. */
import { cellular, position, sampler } from 'noiseloom'
import { describe, expect, test } from 'vitest'
import { scatteredPoints } from '../support/statistics.js'

const sum = (values) => values.reduce((a, b) => a + b)
const between = (a, b) => a.map((x, axis) => x - b[axis])
const ORDERS = { euclidean: 2, manhattan: 1, chebyshev: Infinity, minkowski: 3 }
const norm = (d, order) =>
  order === Infinity
    ? Math.max(...d.map(Math.abs))
    : sum(d.map((x) => Math.abs(x) ** order)) ** (1 / order)
const scaled = (distance, limit) => (2 * Math.min(distance, limit)) / limit - 1

describe.each([2, 3])('in %i dimensions', (dimensions) => {
  const cellsOf = (count) =>
    count
      ? cellsOf(count - 1).flatMap((rest) => [-4, -3, -2, -1, 0, 1, 2, 3].map((x) => [x, ...rest]))
      : [[]]
  // With little jitter a cell's middle is nearest its own site, and sites move out in proportion.
  const nearMiddle = sampler(cellular(position(), { jitter: 0.25 }))
  const sites = cellsOf(dimensions).map((cell) =>
    nearMiddle(...cell.map((x) => x + 0.5)).map(
      (x, axis) => cell[axis] + 0.5 + 4 * (x - cell[axis] - 0.5),
    ),
  )
  const points = scatteredPoints(300, dimensions, 1.5)
  const byDistance = (point, order) =>
    sites
      .map((site) => ({ site, distance: norm(between(site, point), order) }))
      .sort((a, b) => a.distance - b.distance)

  test.for(Object.entries(ORDERS))('%s distances', ([metric, order]) => {
    const samplers = ['nearest', 'second', 'difference'].map((output) =>
      sampler(cellular({ metric, output })),
    )
    for (const point of points) {
      const [first, second] = byDistance(point, order).map(({ distance }) =>
        Math.min(distance, 1.5),
      )
      const expected = [
        scaled(first, order === 1 || order === 3 ? 1.5 : 1),
        scaled(second, 1.5),
        scaled(second - first, 1),
      ]
      for (const [place, sample] of samplers.entries())
        expect(sample(...point)).toBeCloseTo(expected[place], 9)
    }
  })

  test('the border, and one value for each cell', () => {
    const [border, value] = ['border', 'value'].map((output) => sampler(cellular({ output })))
    for (const point of points) {
      const [nearest, ...others] = byDistance(point, 2)
      const toBisector = ({ site, distance }) =>
        (distance ** 2 - nearest.distance ** 2) / (2 * norm(between(site, nearest.site), 2))
      expect(border(...point)).toBeCloseTo(scaled(Math.min(...others.map(toBisector)), 0.5), 9)
      expect(value(...point)).toBe(value(...nearest.site))
    }
  })
})

import { abs, animate, fbm, glslNoise, perlin, sampler, scale, simplex } from 'noiseloom'
import { describe, expect, test } from 'vitest'
import { correlation, mean, scatteredPoints } from '../support/statistics.js'

const spread = (values) => Math.sqrt(mean(values.map((x) => x * x)))
const over = (points, field, settings) => {
  const sample = sampler(field, settings)
  return points.map((point) => sample(...point))
}

const SOURCES = {
  perlin: perlin(),
  simplex: simplex(),
  cnoise: glslNoise(),
  snoise: glslNoise({ variant: 'simplex' }),
}

describe.each(Object.entries(SOURCES))('a loop of %s', (name, source) => {
  test.for([2, 3])(
    'in %i dimensions meets itself exactly and smoothly, and moves',
    (dimensions) => {
      const field = animate(fbm(source, { octaves: 3, lacunarity: 2.17 }), {
        speed: 0.41,
        loop: 7.3,
      })
      const at = (time) => over(scatteredPoints(400, dimensions), field, { time })
      expect(at(7.3)).toEqual(at(0))
      const [before, start, after] = [7.3 - 1e-4, 0, 1e-4].map(at)
      expect(
        spread(start.map((x, place) => before[place] + after[place] - 2 * x)),
        name,
      ).toBeLessThan(1e-6)
      expect(Math.abs(correlation(start, at(3.3)))).toBeLessThan(0.35)
    },
  )
})

describe('fading octaves', () => {
  const points = scatteredPoints(2000, 2)
  const layered = (source, options) => fbm(source, { octaves: 8, ...options })
  const expectClose = (a, b) =>
    expect(spread(a.map((x, place) => x - b[place]))).toBeLessThan(1e-12)

  test('changes nothing while every octave shows', () => {
    expectClose(
      over(points, layered(simplex()), { sampleSize: 1 / 512 }),
      over(points, layered(simplex())),
    )
  })

  test('drops the finer ones, and does not rescale the rest', () => {
    const coarse = over(points, fbm(simplex(), { octaves: 3, normalize: false }))
    expectClose(
      over(points, layered(simplex()), { sampleSize: 1 / 16 }),
      coarse.map((x) => x / (2 - 2 ** -7)),
    )
  })

  test('heeds the frequency of the source, and of a scale round it', () => {
    const plain = over(
      points.map(([x, y]) => [4 * x, 4 * y]),
      layered(simplex(), { shift: false }),
      { sampleSize: 0.1 },
    )
    for (const field of [
      layered(simplex({ frequency: 4 }), { shift: false }),
      scale(layered(simplex(), { shift: false }), { factor: 4 }),
    ]) {
      expectClose(over(points, field, { sampleSize: 0.025 }), plain)
    }
  })

  test('keeps the average height of a lopsided source', () => {
    const [whole, faded] = [undefined, 0.25].map((sampleSize) =>
      mean(over(points, layered(abs(simplex())), { sampleSize })),
    )
    expect(Math.abs(faded - whole)).toBeLessThan(0.02)
  })
})

/** Decentraland's noise, noisejs and simplex-noise. */
import noisejs from 'noisejs'
import { fromJSON, sampler, toJSON } from 'noiseloom'
import * as compat from 'noiseloom/compat'
import { createNoise2D, createNoise3D, createNoise4D } from 'simplex-noise'
import { describe, expect, test } from 'vitest'
import { PERLIN_TABLE } from '#src/compat/classic/reference.ts'
import { seededTable } from '#src/compat/noisejs.ts'
import { randomFrom, scatteredPoints } from '../support/statistics.js'
import { judge, vectors } from './judge.js'

const { Noise, noisejsPerlin, noisejsSimplex, fromSimplexNoise } = compat
const { baseTable, cases } = vectors('decentraland')
const check = judge()

function expectValues(sample, points, values) {
  for (const [place, point] of points.entries())
    expect(sample(...point), `${point}`).toBeCloseTo(values[place], 10)
}

test("the base table is Ken Perlin's", () => expect(PERLIN_TABLE).toEqual(baseTable))

describe.each(cases)(
  'Decentraland, $call($seed)',
  ({ seed, call, table, points2, points3, ...values }) => {
    const pointsFor = (name) => (name.endsWith('2') ? points2 : points3)

    test('the drop-in', () => {
      expect(seededTable(seed)).toEqual(table)
      Noise[call](seed)
      for (const name of ['perlin2', 'perlin3', 'simplex2', 'simplex3'])
        expectValues(Noise[name], pointsFor(name), values[name])
      const own = new Noise(seed)
      expectValues((...point) => own.simplex3(...point), points3, values.noisejsSimplex3)
    })

    for (const name of Object.keys(values)) {
      const variant = name.startsWith('noisejs') ? 'noisejs' : 'decentraland'
      const build = () =>
        name.startsWith('perlin') ? noisejsPerlin({ seed }) : noisejsSimplex({ seed, variant })
      check({ name, build, points: pointsFor(name), values: values[name] })
    }
  },
)

test('Init(0) is seed(0), and not random', () => {
  Noise.Init(0)
  expect(Noise.perlin2(0.3, 0.4)).toBe(new Noise().perlin2(0.3, 0.4))
})

test.for(['perlin2', 'perlin3', 'simplex2', 'simplex3'])(
  'an instance gives what the real noisejs gives for %s',
  (name) => {
    const [ours, theirs] = [new Noise(77), new noisejs.Noise(77)]
    const points = scatteredPoints(500, Number(name.at(-1)))
    expectValues(
      (...point) => ours[name](...point),
      points,
      points.map((point) => theirs[name](...point)),
    )
  },
)

describe.each([
  [2, createNoise2D],
  [3, createNoise3D],
  [4, createNoise4D],
])('simplex-noise in %iD', (dimensions, create) => {
  // Quarters lie on the faces of cells, where its steps make rounding matter.
  const points = [
    ...scatteredPoints(500, dimensions),
    ...scatteredPoints(500, dimensions, 12).map((point) => point.map((x) => Math.round(x) / 4)),
  ]
  const theirs = create(randomFrom(5))

  test('matches the real package, also after saving', () => {
    const field = fromJSON(JSON.stringify(toJSON(fromSimplexNoise(randomFrom(5)))), {
      nodes: compat,
    })
    expectValues(
      sampler(field),
      points,
      points.map((point) => theirs(...point)),
    )
  })
})

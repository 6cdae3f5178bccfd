import * as n from 'noiseloom'
import { expect, test } from 'vitest'
import { graphSeeds } from '../support/scope.js'
import { load, wildGraph, wildPoints } from '../support/wild-graphs.js'

const [perlin, simplex] = [n.perlin(), n.simplex()]
const SITES = [
  [1, 1],
  [3, 2],
  [0, 4],
]
const pole = (noise) => n.divide(1, noise)
const slopeOf = (field) => n.component(n.gradient(field))

test.for([
  ['two poles', n.clamp(n.subtract(pole(perlin), pole(simplex))), [-1, 1]],
  ['their product', n.clamp(n.multiply(pole(perlin), pole(simplex))), [-1, 1]],
  ['a pole and the time', n.clamp(n.subtract(pole(perlin), n.time())), [-1, 1]],
  ['a step of NaN', n.step(n.power(perlin, 0.5), { edge: 2 }), [0, 1]],
  [
    'a power that follows a param',
    n.superformula(perlin, { m: 6, n1: 2, n2: 4, n3: n.param('n', 0) }),
    [expect.closeTo(Math.SQRT1_2, 12), 1],
  ],
  ['nearest', n.nearest({ points: SITES }), [0, Infinity]],
  ['polygon', n.polygon({ points: SITES, output: 'distance' }), [-Infinity, Infinity]],
  ['dilating', n.morph(pole(perlin)), [-Infinity, Infinity]],
  ['the slope of a length', slopeOf(n.length(n.vector(perlin, simplex))), [-Infinity, Infinity]],
  ['the slope of a root', slopeOf(n.power(n.abs(perlin), 0.9)), [-Infinity, Infinity]],
  [
    'a colour over its alpha',
    n.component(n.toColor(n.vector(1, 1, 1, n.abs(perlin)), { space: 'premultiplied' })),
    [1, Infinity],
  ],
  ['a smoothness that may be 0', n.min(perlin, simplex, { smoothness: n.abs(perlin) }), [-1.25, 1]],
])('the range of %s', ([, field, wanted]) => expect(n.range(field)).toEqual(wanted))

const POINTS = wildPoints(60)
const SEEDS = graphSeeds({ quick: 15, all: 300 })

test.for(SEEDS)('no sample of wild graph %i leaves its range, faded or not', (seed) => {
  const { json, settings } = wildGraph(seed)
  const field = load(json)
  const [low, high] = n.range(field, settings)
  const always = n.range(field, { params: settings.params })
  // Infinity less infinity has no range at that moment.
  if (!POINTS.every((point) => Number.isNaN(n.sampler(field, settings)(...point))))
    expect(always[0] <= low && low <= high && high <= always[1], `${always}`).toBe(true)

  for (const sampleSize of [undefined, 0.11, 3]) {
    const sample = n.sampler(field, { ...settings, sampleSize })
    // Intervals are computed in float64 too, by other steps. NaN is a bake's to refuse.
    const isOutside = (x) => Math.max(low - x, x - high) > 1e-9 * Math.max(1, Math.abs(x))
    const strays = POINTS.map((point) => sample(...point)).filter(isOutside)
    expect(strays, `${[low, high]} at ${sampleSize}: ${JSON.stringify([json, settings])}`).toEqual(
      [],
    )
  }
})

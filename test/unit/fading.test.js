import * as n from 'noiseloom'
import { describe, expect, test } from 'vitest'
import { TYPES } from '../support/cases.js'
import { scatteredPoints } from '../support/statistics.js'

const POINTS = scatteredPoints(40, 2, 5)
const over = (field, settings) => {
  const sample = n.sampler(field, settings)
  return POINTS.map((point) => sample(...point))
}
const nearly = (values) => values.map((x) => expect.closeTo(x, 9))
const fine = n.simplex({ frequency: 16 })

test('a group does not hide the size of its cells', () => {
  const group = n.defineNode({ name: 'group', build: () => fine })
  expect(n.sampler(n.fbm(group()), { sampleSize: 1 / 128 })(0.3, 0.7)).toBeCloseTo(-0.353, 3)
})

describe('the size of a cell', () => {
  /** At this size the first octave of 16 cells a unit shows whole, and the second not at all. */
  function expectOnlyFirstOctave(source) {
    const layered = (octaves) => n.fbm(source, { octaves, normalize: false })
    const [faded, first] = [over(layered(2), { sampleSize: 1 / 64 }), over(layered(1))]
    expect(new Set(first).size).toBeGreaterThan(1)
    expect(faded.map((x, place) => x - first[place])).toEqual(
      nearly(first.map(() => faded[0] - first[0])),
    )
  }

  const sources = [...TYPES.values()].filter(
    ({ inputs, options }) => 'frequency' in options && inputs.every(({ optional }) => optional),
  )
  test.for(sources)('follows the frequency of $name', ({ name }) => {
    const graph = { format: 1, nodes: { it: { type: name, frequency: 16 } }, output: 'it' }
    const nodes = [Object.assign(() => {}, { type: TYPES.get(name) })]
    expectOnlyFirstOctave(n.fromJSON(graph, { nodes }))
  })

  const plain = n.simplex()
  const lifted = n.defineNode({
    name: 'lifted',
    inputs: { frequency: { default: 0 } },
    build: ({ frequency }) => n.add(fine, frequency),
  })
  test.for([
    ['a scale along the axes', n.scale(plain, { x: 16, y: -16 })],
    ['a matrix', n.affine(plain, { matrix: [0, 16, 3, -16, 0, 1] })],
    ['a projection', n.project(plain, { surface: 'pz', radius: 16 })],
    ['arithmetic on a param', n.simplex({ frequency: n.multiply(n.param('f', 4), 4) })],
    ['an inner fractal', n.fbm(n.simplex({ frequency: 4 }), { frequency: 4, octaves: 1 })],
    ['the source of a turbulence', n.turbulence(fine, { frequency: 0.25, octaves: 1 })],
    ['cells, not what they look up', n.cellular(fine, { frequency: 16 })],
    ['no input that is only called frequency', lifted({ frequency: 0.1 })],
  ])('follows %s', ([, source]) => expectOnlyFirstOctave(source))
})

describe('what has faded stands at the average', () => {
  const lumps = n.abs(n.simplex())
  const CASES = [
    ['an offset', 10, 0, (x) => n.fbm(n.add(n.simplex(), x))],
    ['an offset that starts at 0', 0, -7, (x) => n.fbm(n.add(n.simplex(), x))],
    ['a gain', 1, 30, (x) => n.fbm(n.multiply(lumps, x))],
    ['a floor that starts below it', -1, 0.5, (x) => n.fbm(n.max(n.simplex(), x))],
    ['a count of octaves', 1, 6, (octaves) => n.fbm(lumps, { octaves, normalize: false })],
    ["a ridge's gain", 2, 0.2, (gain) => n.ridged(n.perlin(), { gain })],
  ]
  const sampleSize = 0.2

  test.for(CASES)('with %s set', ([, usual, set, build]) => {
    const field = build(n.param('x', usual))
    for (const x of [set, usual, set])
      expect(over(field, { sampleSize, params: { x } })).toEqual(
        nearly(over(build(x), { sampleSize })),
      )
  })

  test('at the time', () =>
    expect(over(n.fbm(n.add(lumps, n.time())), { sampleSize, time: 40 })).toEqual(
      nearly(over(n.fbm(n.add(lumps, 40)), { sampleSize })),
    ))

  test('however far that is from 0', () => {
    const [average] = over(n.fbm(n.add(n.simplex(), 1234.5)), { sampleSize: 9 })
    expect(average).toBeCloseTo(1234.5, 1)
  })

  test('in a snippet, which gets a uniform for that only where it needs one', () => {
    const options = { uniforms: true, fade: true }
    const lifted = n.toShader(n.fbm(n.add(n.simplex(), n.param('lift', 10))), options)
    expect(lifted.values({ params: { lift: 3 } }).field_fadeShift).toBeCloseTo(-7, 1)
    expect(lifted.uniforms.field_fadeShift.value).toBe(0)

    const source = n.simplex({ seed: n.param('seed'), frequency: n.param('f', 1) })
    const usual = n.toShader(n.fbm(source, { octaves: n.param('n', 4) }), options)
    expect(Object.keys(usual.uniforms)).toEqual(
      ['seed', 'f', 'n', 'sampleSize'].map((name) => `field_${name}`),
    )
  })
})

test('fading keeps to the range, where an average would not', () => {
  // With no gain, every octave after the first is −1.
  const field = n.ridged(n.perlin(), { gain: 0, persistence: 0.9, octaves: 2 })
  expect(Math.max(...over(field, { sampleSize: 0.25 }))).toBeCloseTo(n.range(field)[1], 12)
})

/** Back ends share each lowering, so these judge the lowerings by their definitions. */
import * as n from 'noiseloom'
import { describe, expect, test } from 'vitest'

const [x, y, z] = ['x', 'y', 'z'].map((axis) => n.component(n.position(), { axis }))
const noise = n.sampler(n.simplex())
const here = (field, settings) => n.sampler(field, settings)(3, -2)

test.for([
  ['constant', n.constant(0.25), 0.25],
  ['add', n.add(x, y), 1],
  ['subtract', n.subtract(x, y), 5],
  ['multiply', n.multiply(x, y), -6],
  ['divide', n.divide(x, y), -1.5],
  ['min', n.min(x, y), -2],
  ['max', n.max(x, y), 3],
  ['abs', n.abs(y), 2],
  ['clamp', n.clamp(x, { upper: 2.5 }), 2.5],
  ['scaleBias', n.scaleBias(x, { scale: 2, bias: -1 }), 5],
  ['length', n.length(n.vector(x, 4)), 5],
  ['a missing axis', z, 0],
  ['at', n.at(n.simplex(), n.vector(y, 0.3, x)), noise(-2, 0.3, 3)],
  ['translate', n.translate(n.simplex(), { x: 0.5, y: 0.1 }), noise(3.5, -1.9)],
  ['scale', n.scale(n.simplex(), { factor: 0.5, y: 3 }), noise(1.5, -3)],
  ['rotate', n.rotate(n.simplex(), { angle: 90 }), noise(2, 3)],
  ['warp', n.warp(n.simplex(), y, x, { amount: 0.1 }), noise(2.8, -1.7)],
  ['frequency', n.simplex({ frequency: 0.3 }), noise(0.9, -0.6)],
  ['mod', n.mod(y, 0.75), 0.25],
  ['power', n.power(y, x), -8],
  ['smooth min', n.min(x, 3, { smoothness: 1 }), 2.75],
  ['smooth max, away from the join', n.max(x, y, { smoothness: 1 }), 3],
  ['remap', n.remap(x, { toLower: 10, toUpper: 0 }), -10],
  ['step', n.step(x, { edge: 3 }), 1],
  ['smoothstep, falling', n.smoothstep(x, { lower: 4, upper: 0 }), 0.15625],
  [
    'a linear curve',
    n.curve(x, {
      points: [
        [4, 0],
        [0, 8],
      ],
      interpolation: 'linear',
    }),
    2,
  ],
  [
    'a monotone curve on a level stretch',
    n.curve(x, {
      points: [
        [0, 0],
        [2, 1],
        [5, 1],
        [6, 9],
      ],
    }),
    1,
  ],
  ['affine', n.affine(n.simplex(), { matrix: [1, 2, 0.3, 0, -1, 0.1] }), noise(-0.7, 2.1)],
  ['displace', n.displace(n.simplex(), n.vector(y, x), { amount: 0.1 }), noise(2.8, -1.7)],
  [
    'a step between octaves',
    n.fbm(x, n.rotate(n.position(), { angle: 90 }), { octaves: 2, shift: false, normalize: false }),
    5,
  ],
  ['hybrid', n.hybrid(-0.5, { octaves: 2, normalize: false }), -0.5 - 0.75 / 2],
  ['pingPong', n.pingPong(0.25, { octaves: 1 }), 0.5],
  [
    'eroded',
    n.eroded(x, { octaves: 2, shift: false, damping: 1, normalize: false }),
    3 / 2 + 3 / 5,
  ],
  ['turbulence', n.turbulence(x, 0.5, { amount: 0.2, octaves: 2 }), 3.15],
  ['select outside', n.select(10, 20, x), 10],
  ['select at a limit', n.select(10, 20, x, { upper: 3 }), 20],
  ['select in a falloff', n.select(10, 20, x, { lower: 2.5, upper: 9, falloff: 1 }), 18.4375],
  ['select beside a NaN', n.select(1, n.divide(z, z), x), 1],
])('%s', ([, field, expected]) => expect(here(field)).toBeCloseTo(expected, 12))

test('time, and the axis that animate adds', () => {
  expect(here(n.time(), { time: 7 })).toBe(7)
  expect(here(n.animate(n.simplex(), { speed: 0.1 }), { time: 7 })).toBeCloseTo(
    noise(3, -2, 0.7),
    12,
  )
})

describe('fbm', () => {
  const plain = { reseed: false, shift: false, frequency: 0.3, lacunarity: 3, persistence: 0.25 }
  const terms = [noise(0.9, -0.6), noise(2.7, -1.8) / 4, noise(8.1, -5.4) / 16]

  test('sums octaves', () => {
    const sum = terms[0] + terms[1] + terms[2]
    expect(here(n.fbm(n.simplex(), { ...plain, octaves: 3, normalize: false }))).toBeCloseTo(
      sum,
      12,
    )
    expect(here(n.fbm(n.simplex(), { ...plain, octaves: 3 }))).toBeCloseTo(sum / 1.3125, 12)
  })

  test('fades in a fraction of an octave, from a number, a param or a field', () => {
    for (const octaves of [2.5, n.param('n', 2.5), n.subtract(x, 0.5)]) {
      const field = n.fbm(n.simplex(), { ...plain, octaves, normalize: false })
      expect(here(field)).toBeCloseTo(terms[0] + terms[1] + terms[2] / 2, 12)
    }
  })

  test('of one octave is its source', () => {
    expect(here(n.fbm(n.simplex(), { octaves: 1 }))).toBe(noise(3, -2))
  })
})

test.for([
  [n.fbm(n.perlin(), { octaves: 8 }), [-1, 1]],
  [n.fbm(n.perlin(), { octaves: 3, normalize: false }), [-1.75, 1.75]],
  [n.fbm(n.perlin(), { octaves: n.add(n.perlin(), 4) }), [-1, 1]],
  [n.scaleBias(n.abs(n.simplex()), { scale: -3, bias: 1 }), [-2, 1]],
  [n.multiply(n.simplex(), n.param('height', 4)), [-4, 4]],
  [n.select(5, n.perlin(), 0), [-1, 1]],
  [n.clamp(x, { lower: 2, upper: 3 }), [2, 3]],
  [n.divide(1, n.perlin()), [-Infinity, Infinity]],
])('range %# is tight', ([field, expected]) => expect(n.range(field)).toEqual(expected))

test.for([
  [() => n.fbm(n.simplex(), { octave: 3 }), /no option "octave". Did you mean "octaves"/],
  [() => n.fbm(n.simplex(), { octaves: 0 }), /octaves must be a number from 1 to 30, not 0/],
  [() => n.fbm(n.simplex), /source must be a number or a field, not a function/],
  [() => n.simplex(7), /did not expect 7. Call it as simplex\(\{ seed/],
  [() => n.perlin({ seed: Number.NaN }), /seed must be a whole number/],
  [() => n.warp(n.perlin(), n.position(), 0), /x must be a number or a scalar field, not a vector/],
  [() => n.clamp(x, { lower: 2 }), /lower \(2\) is above upper \(1\)/],
  [() => here(n.param('height'), { params: { heigth: 1 } }), /Did you mean "height"/],
  [() => here(n.param('h', 0, { max: 1 }), { params: { h: 2 } }), /at most 1, not 2/],
  [() => here(n.add(n.param('h', 1), n.param('h', 2))), /Two params named "h" differ/],
  [
    () => here(n.fbm(n.fbm(n.fbm(n.fbm(n.perlin(), { octaves: 30 }), { octaves: 30 })))),
    /fewer octaves/,
  ],
])('mistake %# is named, with its remedy', ([action, message]) => {
  expect(action).toThrow(n.InputError)
  expect(action).toThrow(message)
})

test('a colour may have a name of CSS', () => {
  const colorOf = (name) =>
    n.sampler(
      n.colorRamp(0, {
        stops: [
          [0, name],
          [1, name],
        ],
      }),
    )(0, 0)
  expect(['red', 'RebeccaPurple', 'transparent'].map(colorOf)).toEqual(
    ['#f00', '#663399', '#0000'].map(colorOf),
  )
  expect(() => colorOf('constructor')).toThrow(/a name of CSS/)
})

test('a baker takes each point as a list', async () => {
  const [baker, field] = [n.createBaker(), n.perlin()]
  expect(
    await baker.sample(field, [
      [0.1, 0.2, 0.3],
      [4, 5, 6.5],
    ]),
  ).toEqual(await baker.sample(field, [0.1, 0.2, 0.3, 4, 5, 6.5], { dimensions: 3 }))
  await expect(
    baker.sample(field, [
      [1, 2],
      [1, 2, 3],
    ]),
  ).rejects.toThrow(/Point 1 must be a list of 2/)
})

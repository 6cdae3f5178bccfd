/** A seed is a promise: these values must never change. Add to the file; never rewrite it. */
import { readFileSync } from 'node:fs'
import * as n from 'noiseloom'
import { fromJSON, sampler } from 'noiseloom'
import { describe, expect, test } from 'vitest'
import { PRESETS } from '#src/presets/index.ts'

const { points, time, worlds } = JSON.parse(
  readFileSync(new URL('seeds.json', import.meta.url), 'utf8'),
)

test.for(worlds)('world %#', ({ node, preset, params, values }) => {
  const field = preset
    ? PRESETS.get(preset).build()
    : fromJSON({ format: 1, nodes: { node }, output: 'node' })
  const sample = sampler(field, { time, params })
  for (const [place, value] of values.entries())
    expect(sample(...points[place])).toBeCloseTo(value, 9)
})

describe('a seed that is not whole is refused', () => {
  const scaled = (seed) => n.simplex({ seed: n.multiply(seed, 8) })
  const group = n.defineNode({ name: 'a', inputs: { seed: {} }, build: (given) => n.perlin(given) })
  const inner = n.defineNode({ name: 'b', inputs: { s: {} }, build: ({ s }) => scaled(s) })
  const params = { seed: 0.11 }

  test.for([
    ['in a preset', n.preset('island'), /param "seed" at 0.11, the seed of simplex comes to/],
    ['in a group', group(n.param('seed')), /"seed", as the seed of perlin, must be a whole/],
    ['after arithmetic in a group', inner(n.param('seed')), /comes to 0.88. It must be a whole/],
    [
      'as is a period',
      n.glslNoise({ variant: 'periodic', period: n.add(n.param('seed'), 3) }),
      /period of glslNoise comes to 3.11/,
    ],
  ])('%s', ([, field, message]) => {
    expect(() => sampler(field, { params })).toThrow(message)
    expect(() => n.toShader(field, { params })).toThrow(message)
    expect(() => n.toShader(field, { uniforms: true }).values({ params })).toThrow(message)
  })

  test('with no param', () => {
    expect(() => sampler(scaled(0.11))).toThrow(/seed of simplex must be a whole number.* 0.88/)
    expect(() => sampler(inner(0.11))).toThrow(/0.88/)
  })

  test('unless it is rounded, or varies', () => {
    const at = (seed, settings) => sampler(n.simplex({ seed }), settings)(2.3, 0.7)
    expect(at(n.floor(n.multiply(n.param('seed'), 20)), { params })).toBe(at(2))
    expect(at(n.component(n.position()))).toBe(at(2))
    expect(at(n.time(), { time: 2.5 })).toBe(at(2))
    expect(n.toShader(n.simplex({ seed: n.time() }), { time: 2.5 }).code).toBe(
      n.toShader(n.simplex({ seed: 2 })).code,
    )
  })
})

describe('toSeed', () => {
  test('keeps a valid seed, however it is written, and hashes all else for good', () => {
    expect([7, '7', 7n, -(2 ** 31), 2 ** 32 - 1].map(n.toSeed)).toEqual([
      7,
      7,
      7,
      -(2 ** 31),
      2 ** 32 - 1,
    ])
    expect(['', 'hello', '007', 0.5, 2 ** 32, 2n ** 64n].map(n.toSeed)).toMatchInlineSnapshot(`
      [
        668265263,
        838572169,
        1191278586,
        2211010672,
        4162103275,
        1802814510,
      ]
    `)
    expect(n.toSeed('e\u0301')).toBe(n.toSeed('\u00e9'))
    for (const bad of [undefined, Number.NaN, {}])
      expect(() => n.toSeed(bad)).toThrow(/toSeed needs/)
  })

  test('sets each bit for half of some like inputs', () => {
    const seeds = Array.from({ length: 10_000 }, (_, at) => n.toSeed(`world ${at}`))
    for (let bit = 0; bit < 32; bit++)
      expect(Math.abs(seeds.filter((seed) => (seed >>> bit) & 1).length - 5000)).toBeLessThan(200)
  })

  const island = n.preset('island')
  test.for([
    ['text', (at) => `world ${at}`],
    ['dates', (at) => 1.7e12 + at],
    ['fractions', (at) => at / 1000],
    ['BigInts', (at) => BigInt(at) << 64n],
    ['valid seeds that differ in their top bits', (at) => (at - 300) * 2 ** 22],
  ])('1,000 %s give 1,000 islands', ([, inputAt]) => {
    const heightOf = (_, at) =>
      n.sampler(island, { params: { seed: n.toSeed(inputAt(at)) } })(0.1, 0.2)
    expect(new Set(Array.from({ length: 1000 }, heightOf)).size).toBe(1000)
  })

  test('is named by the refusal of a bad seed', () => {
    expect(() => n.perlin({ seed: 'hello' })).toThrow(/toSeed/)
    expect(() => sampler(island, { params: { seed: 1.7e12 } })).toThrow(/toSeed/)
    expect(() => sampler(n.perlin({ seed: n.param('s') }), { params: { s: 0.5 } })).toThrow(
      /toSeed/,
    )
  })

  test('gives seeds that a float32 uniform refuses, and all else takes', () => {
    const params = { seed: n.toSeed('hello') }
    expect(() => n.toShader(island, { uniforms: true, params })).toThrow(/too large for a uniform/)
    expect(() => n.toShader(island, { uniforms: true }).values({ params })).toThrow(/too large/)
    n.toShader(island, { uniforms: true, precise: true, params })
    n.toShader(island, { params })
  })
})

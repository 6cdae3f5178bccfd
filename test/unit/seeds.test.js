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

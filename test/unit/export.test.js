import * as n from 'noiseloom'
import { add, fbm, glslNoise, multiply, param, perlin, simplex, time, toShader } from 'noiseloom'
import { expect, test } from 'vitest'

const hills = fbm(simplex({ name: 'base' }), { octaves: 8, name: 'hills' })
const land = multiply(hills, param('height', 2))

test.for(['glsl300', 'glsl100'])(
  'simplex fBm in %s is short, keeps its loop and its names',
  (target) => {
    const { code } = toShader(land, { target, name: 'land' })
    expect(code.split('\n').length).toBeLessThan(80)
    for (const part of ['float land(vec2 p)', 'i < 8; i++', 'float base =', 'hills * 2.0'])
      expect(code).toContain(part)
    expect(code).not.toMatch(/#version|main|uniform|perlin|simplex3/)
  },
)

test('params are folded in, or listed as uniforms', () => {
  const folded = toShader(land, { params: { height: 3 } })
  expect([folded.uniforms, folded.code.includes('hills * 3.0')]).toEqual([{}, true])
  expect(() => folded.values({ params: { height: 4 } })).toThrow(/folded .* uniforms: true/)
  const { uniforms, values } = toShader(add(land, time()), { name: 'f', uniforms: true })
  expect(uniforms).toEqual({
    f_time: { type: 'float', value: 0 },
    f_height: { type: 'float', value: 2, param: 'height' },
  })
  expect(values({ time: 5, params: { height: 4 } })).toEqual({ f_time: 5, f_height: 4 })
})

test('the credit of glsl-noise travels with its code, and only with it', () => {
  expect(toShader(glslNoise()).code).toMatch(/From glsl-noise. Copyright .* MIT License/)
  expect(toShader(perlin()).code).not.toMatch(/Copyright/)
})

test('cache keys differ as the code does', () => {
  const keys = [0, 0, 1].map((seed) => toShader(perlin({ seed }), { target: 'three' }).cacheKey)
  expect(new Set(keys).size).toBe(2)
})

test.for([
  [{ target: 'glsl30' }, /Did you mean "glsl300"/],
  [{ target: 'shadertoy', uniforms: true }, /Shadertoy takes no uniforms/],
  [{ target: 'regl', dimensions: 3 }, /takes 2D points/],
  [{ range: [0, 1] }, /glsl300 target has no option "range"/],
])('%j is refused', ([options, message]) => expect(() => toShader(land, options)).toThrow(message))

test('two WGSL snippets may each have a binding', () => {
  const pixels = { width: 40, height: 40, data: new Array(1600).fill(0) }
  const field = n.add(n.time(), n.heightmap({ pixels }))
  const placesOf = (binding) =>
    toShader(field, { target: 'wgsl', binding }).code.match(/@group\S+ \S+/g)
  expect(placesOf([2, 5])).toEqual(['@group(2) @binding(5)', '@group(2) @binding(6)'])
  expect(placesOf('arguments')).toBeNull()
  for (const binding of [[1], [-1, 0], '1,0', 'argument'])
    expect(() => placesOf(binding)).toThrow(/binding must be/)
  expect(() => toShader(field, { binding: [1, 0] })).toThrow(/for wgsl/)
})

import { readFileSync } from 'node:fs'
import { gzipSync } from 'node:zlib'
import * as n from 'noiseloom'
import { add, fbm, glslNoise, multiply, param, perlin, simplex, time, toShader } from 'noiseloom'
import parseExr from 'parse-exr'
import { expect, test } from 'vitest'
import { ROOT, workplace } from '../support/command.js'
import { bundle } from '../support/page.js'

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

test('the command prints the same code', async () => {
  const { run } = workplace({
    'a.json': { format: 1, nodes: { perlin: { type: 'perlin' } }, output: 'perlin' },
  })
  expect((await run('export a.json --target glsl100 --name f')).stdout).toBe(
    toShader(perlin(), { target: 'glsl100', name: 'f' }).code,
  )
  const { uniforms } = JSON.parse(
    (await run('export a.json --precise --origin 1e7,0.5 --json')).stdout,
  )
  expect(uniforms.field_Table.value).toEqual([
    ...toShader(perlin(), { precise: true }).values({ origin: [1e7, 0.5] }).field_Table,
  ])
})

test.for([
  [20, ''],
  [30, `export { createRenderer } from '${ROOT}dist/gl.js'`],
])('a page that takes little gets under %i KB, gzipped, besides regl', async ([limit, more]) => {
  const { path } = workplace({
    'page.js': `export { simplex, fbm, toShader } from '${ROOT}dist/index.js'\n${more}`,
  })
  const rolldownOptions = {
    input: path('page.js'),
    preserveEntrySignatures: 'strict',
    external: ['regl'],
  }
  const code = await bundle(new URL(`file://${path('page.js')}`), {
    minify: true,
    lib: false,
    rolldownOptions,
  })
  expect(gzipSync(code).length).toBeLessThan(limit * 1000)
})

test('a page that uses no formula gets no parser', async () => {
  const has = async (names) => {
    const { path } = workplace({ 'page.js': `export { ${names} } from '${ROOT}dist/index.js'` })
    return /levels of nesting/.test(await bundle(new URL(`file://${path('page.js')}`)))
  }
  expect([await has('add, preset, toShader, sampler, toJSON'), await has('formula')]).toEqual([
    false,
    true,
  ])
})

test('simplex and fbm give the same alone as beside every other node', async () => {
  const results = ({ fbm, simplex, toShader, sampler }) =>
    [
      {},
      { persistence: simplex(), octaves: fbm(simplex()) },
      { persistence: -1, normalize: false },
    ].map((options) => {
      const field = fbm(fbm(simplex(), options), { octaves: 2.5 })
      const forms = [
        { fade: true },
        { target: 'shadertoy' },
        { target: 'wgsl', precise: true, binding: 'arguments' },
      ]
      return [...forms.map((form) => toShader(field, form).code), sampler(field)(1, 2, 3, 4)]
    })
  const { path } = workplace({
    'page.js': `export { simplex, fbm, toShader, sampler } from '${ROOT}dist/index.js'`,
  })
  const code = await bundle(new URL(`file://${path('page.js')}`))
  expect(code).not.toContain('flooredQuotient')
  expect(results(new Function(`${code}; return app`)())).toEqual(results(await import('noiseloom')))
})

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

test('--textures writes each beside the shader, and a material node is told of its globals', async () => {
  const pixels = { width: 40, height: 30, data: Array.from({ length: 1200 }, (_, at) => at) }
  const { run, files, path } = workplace({ 'a.json': n.toJSON(n.heightmap({ pixels })) })
  expect((await run('export a.json --target unreal -o a.ush --textures')).stderr).toMatch(
    /--binding arguments/,
  )
  const [[id, { data }]] = Object.entries(toShader(n.heightmap({ pixels })).textures)
  expect(files()).toEqual(['a.json', 'a.ush', `${id}.exr`])
  const read = parseExr(new Uint8Array(readFileSync(path(`${id}.exr`))).buffer, 1015)
  // That reader gives the last row first.
  expect(read.data.slice(-160)).toEqual(data.slice(0, 160))
})

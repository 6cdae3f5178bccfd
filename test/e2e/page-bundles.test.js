/** What a bundler takes from the built package into a page. */
import { gzipSync } from 'node:zlib'
import { expect, test } from 'vitest'
import { ROOT, workplace } from '../support/command.js'
import { bundle } from '../support/page.js'
import { slowTest } from '../support/scope.js'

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

slowTest('a page that uses no formula gets no parser', async () => {
  const has = async (names) => {
    const { path } = workplace({ 'page.js': `export { ${names} } from '${ROOT}dist/index.js'` })
    return /levels of nesting/.test(await bundle(new URL(`file://${path('page.js')}`)))
  }
  expect([await has('add, preset, toShader, sampler, toJSON'), await has('formula')]).toEqual([
    false,
    true,
  ])
})

slowTest('simplex and fbm give the same alone as beside every other node', async () => {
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

test('a page can plan a bake, run the plan and write its files', async () => {
  const modules = ['files/plan', 'files/write', 'tiles/tile-set']
  const { path } = workplace({
    'page.js': modules.map((name) => `export * from '${ROOT}dist/bake/${name}.js'`).join('\n'),
  })
  const rolldownOptions = { external: [/^node:/] }
  const code = await bundle(new URL(`file://${path('page.js')}`), { rolldownOptions })
  expect(code).toContain('function planBake')
  expect(code).not.toMatch(/["']node:|\bprocess\.|\bBuffer\./)
})

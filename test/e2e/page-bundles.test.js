/** What a bundler takes from the built package into a page. */
import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { ROOT, workplace } from '../support/command.js'
import { bundle } from '../support/page.js'
import {
  EXAMPLE_NAMES,
  examplePage,
  productionPage,
  RECORDED_SIZES,
} from '../support/production-page.js'
import { sampledTest } from '../support/scope.js'

/** Returns the heavy parts that a page holds. Its text is searched too, since a worker's code is a string. */
function heavyPartsOf({ code, modules }) {
  const parts = {
    node: modules.some((id) => /^node:|\/dist\/(platform|cli)\//.test(id)),
    parser: code.includes('levels of nesting'),
    simulation: modules.some((id) => id.includes('/simulation/erosion/')),
  }
  return Object.keys(parts).filter((name) => parts[name])
}

const EXAMPLES_WITH_FORMULAS = ['endless', 'voxels']

test.for(EXAMPLE_NAMES)(
  'the example %s keeps its size, and holds only what it uses',
  async (name) => {
    const page = await examplePage(name)
    const recorded = JSON.parse(readFileSync(RECORDED_SIZES, 'utf8'))[name]
    const report = `${name}: ${page.bytes} bytes gzipped, and ${recorded} recorded`
    console.info(report)
    expect(heavyPartsOf(page)).toEqual(EXAMPLES_WITH_FORMULAS.includes(name) ? ['parser'] : [])
    expect(
      Math.abs(page.bytes / recorded - 1),
      `${report}. If that is meant, run npm run sizes`,
    ).toBeLessThan(0.1)
  },
)

sampledTest.for([
  ['add, fbm, simplex, toShader, sampler, toJSON, createBaker', 'index', []],
  ['createRenderer', 'webgpu', []],
  ['toTSL', 'three', []],
  ['preset', 'index', ['simulation']],
  ['formula', 'index', ['parser']],
  ['erosion', 'index', ['simulation']],
])('a page that imports %s from %s holds %j', async ([names, entry, parts]) => {
  const { path } = workplace({ 'page.js': `export { ${names} } from '${ROOT}dist/${entry}.js'` })
  expect(heavyPartsOf(await productionPage(path('page.js')))).toEqual(parts)
})

test("Node's modules are noticed in a page that holds them", async () => {
  expect(heavyPartsOf(await productionPage(`${ROOT}dist/platform/files.js`))).toEqual(['node'])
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

import * as n from 'noiseloom'
import { bake } from 'noiseloom/node'
import { expect, test } from 'vitest'
import { planBake } from '#src/bake/plan.ts'
import { costOf } from '#src/compiler/cost.ts'
import { compile } from '#src/graph/lower.ts'
import { bakePlan } from '#src/platform/bake.ts'
import { ROOT, workplace } from '../support/command.js'
import { bundle } from '../support/page.js'

const height = n.multiply(n.fbm(n.simplex()), n.param('gain', 1))
const OUTPUTS = new Map([
  ['height', height],
  ['color', n.toColor(n.normal(n.perlin()))],
  ['shore', n.abs(height)],
  ['drift', n.vector(height, n.value())],
])

test('named outputs give what each gives alone', async () => {
  const options = { width: 40, height: 30, engine: 'reference' }
  const asked = { ...options, params: { gain: 3 } }
  const reports = await bakePlan(planBake(OUTPUTS, asked), asked)
  for (const [index, [name, field]] of [...OUTPUTS].entries()) {
    const alone = await bake(field, name === 'color' ? options : asked)
    expect(reports[index], name).toEqual(alone)
  }
})

test('outputs share a job while they fit, and with it their common work', () => {
  const [{ jobs }] = planBake(OUTPUTS, {}).maps
  const names = jobs.map(({ parts }) => parts.map(({ name }) => name))
  expect(names).toEqual([['height', 'shore', 'drift'], ['color']])
  const workOf = (field) => costOf(compile(field, 2).main).work
  expect(workOf(jobs[0].field)).toBeLessThan(1.3 * workOf(height))
})

test('each named output has a file of its own, with its own range', async () => {
  const { path, files } = workplace()
  const options = { width: 16, output: path('land.png') }
  const pair = new Map([...OUTPUTS].filter(([name]) => name === 'height' || name === 'shore'))
  const [first, second] = await bakePlan(planBake(pair, options), options)
  expect(files()).toEqual(['land-height.png', 'land-shore.png'])
  expect(first.range[0]).toBeLessThan(0)
  expect(second.range[0]).toBe(0)
})

test('a page can plan a bake, run the plan and write its files', async () => {
  const modules = ['plan', 'run', 'recorder', 'tiles/plan']
  const { path } = workplace({
    'page.js': modules.map((name) => `export * from '${ROOT}dist/bake/${name}.js'`).join('\n'),
  })
  const rolldownOptions = { external: [/^node:/] }
  const code = await bundle(new URL(`file://${path('page.js')}`), { rolldownOptions })
  expect(code).toContain('function planBake')
  expect(code).not.toMatch(/["']node:|\bprocess\.|\bBuffer\./)
})

import * as n from 'noiseloom'
import { bake } from 'noiseloom/node'
import { expect, test } from 'vitest'
import { planMap } from '#src/bake/plan/map.ts'
import { costOf } from '#src/compiler/cost.ts'
import { compile } from '#src/graph/lower.ts'

const height = n.multiply(n.fbm(n.simplex()), n.param('gain', 1))
const OUTPUTS = {
  height,
  color: n.toColor(n.normal(n.perlin())),
  shore: n.abs(height),
  drift: n.vector(height, n.value()),
}

test('named outputs give what each gives alone', async () => {
  const options = { width: 40, height: 30, engine: 'reference' }
  const asked = { ...options, params: { gain: 3 } }
  const reports = await bake(OUTPUTS, asked)
  for (const [name, field] of Object.entries(OUTPUTS))
    expect(reports[name], name).toEqual(await bake(field, name === 'color' ? options : asked))
})

test('outputs share one job, and with it their common work', () => {
  const { color, ...related } = OUTPUTS
  expect(planMap(OUTPUTS, {}).maps[0].jobs.map(({ job }) => job.grid.channels)).toEqual([8])
  const workOf = (field) => costOf(compile(field, 2).main).work
  expect(workOf(planMap(related, {}).maps[0].jobs[0].job.field)).toBeLessThan(1.3 * workOf(height))
})

const workOfBake = (fields) =>
  compile(planMap(fields, { width: 8 }).maps[0].jobs[0].job.field, 2).cost.work

test('outputs share their terrain even after an equal one was baked alone', () => {
  const alone = workOfBake(n.preset('canyons'))
  const height = n.preset('canyons')
  expect(workOfBake({ height, mask: n.smoothstep(height) })).toBeLessThan(1.1 * alone)
})

test.for(
  Object.entries({
    slope: n.slope,
    gradient: n.gradient,
    normal: n.normal,
    hillshade: n.hillshade,
  }),
)('heights beside their %s cost no more than it does', ([, derive]) => {
  const land = n.fbm(n.perlin(), { octaves: 8 })
  const derived = derive(land)
  expect(workOfBake({ land, derived })).toBeLessThan(1.1 * workOfBake(derived))
})

test("a group's outputs share the nodes inside it", () => {
  const both = n.defineNode({
    name: 'both',
    inputs: { source: {} },
    build({ source }) {
      const land = n.fbm(source, { octaves: 8 })
      return { land, mask: n.smoothstep(land) }
    },
  })
  const noise = n.simplex()
  expect(workOfBake({ land: both(noise), mask: both(noise, { output: 'mask' }) })).toBeLessThan(
    1.1 * workOfBake(both(noise)),
  )
})

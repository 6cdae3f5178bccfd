import * as n from 'noiseloom'
import { createBaker } from 'noiseloom/node'
import { afterAll, expect, test } from 'vitest'
import { planJob } from '#src/bake/plan/map.ts'
import { flatten } from '#src/engines/cpu/codegen/flatten.ts'
import { Memory } from '#src/engines/cpu/codegen/memory.ts'
import { schedule } from '#src/engines/cpu/codegen/schedule.ts'
import { programOf } from '#src/engines/cpu/tasks.ts'
import { compile } from '#src/graph/lower.ts'
import { pointOf } from '#src/jobs/job.ts'
import { casesOn, expectParity, expectTrials, HOME } from '../support/cases.js'
import { sampledTest, slowTest } from '../support/scope.js'
import { firstDifference, sharedPage } from '../support/tools.js'

const [alone, threaded] = [0, 3].map((threads) => createBaker({ threads }))
afterAll(threaded.dispose)
const page = sharedPage(new URL('simd.page.js', import.meta.url))
const land = n.fbm(n.simplex(), { octaves: 8 })
const scattered = (length, scale) =>
  Float64Array.from({ length }, (_, place) => Math.sin(place * place) * scale)

const AWAY = { name: 'away', bounds: HOME.map((edge) => edge + 1e6 + 0.0137), time: 1.7 }

test.for(casesOn('points', 20))('$name at a list of points', ({ field }) =>
  expectTrials(field, [AWAY], 32, (job, { time }) => {
    const points = Array.from({ length: 1024 }, (_, place) =>
      pointOf(job.grid, place % 32, place >> 5),
    )
    return alone.sample(job.field, points.flat(), { time })
  }),
)

sampledTest.for([
  [2, 1e9],
  [3, 40],
  [4, 3],
])('points in %iD, scattered over ±%d', async ([dimensions, scale]) => {
  const points = scattered(dimensions * 70_001, scale)
  const values = await threaded.sample(land, points, { dimensions })
  expect(values).toHaveLength(70_001)
  const at = n.sampler(land)
  const errors = values.map((value, place) =>
    Math.abs(value - at(...points.subarray(place * dimensions, (place + 1) * dimensions))),
  )
  expect(errors.reduce((a, b) => Math.max(a, b))).toBeLessThan(2 ** -15)
})

test('a colour at a point has four numbers, and bad points are refused', async () => {
  const color = n.colorRamp(land)
  const wanted = [
    [0.3, 2],
    [5, 1.1],
  ].flatMap((point) => n.sampler(color)(...point))
  expect([...(await alone.sample(color, [0.3, 2, 5, 1.1]))]).toEqual(
    wanted.map((part) => expect.closeTo(part, 5)),
  )
  await expect(alone.sample(land, [1, 2, 3])).rejects.toThrow('2 numbers for each')
  await expect(alone.sample(land, [1, Number.NaN])).rejects.toThrow('Number 1 of the points')
})

slowTest(
  'threads change no bit, in Node or in a page, and a stopped bake spoils no later one',
  async (context) => {
    const options = { width: 1501, height: 1203 }
    const stop = new AbortController()
    await expect(
      threaded.bake(land, { width: 4096, signal: stop.signal, onProgress: () => stop.abort() }),
    ).rejects.toThrow('abort')
    const [{ data, min, max }, other] = await Promise.all(
      [alone, threaded].map((baker) => baker.bake(land, options)),
    )
    expect(firstDifference(data, other.data)).toBeUndefined()
    expect([min, max]).toEqual(
      [Math.min, Math.max].map((pick) => data.reduce((a, b) => pick(a, b))),
    )
    const { call, page: tab, problems } = await page(context)
    let workers = 0
    tab.on('workercreated', () => workers++)
    const points = [...scattered(20, 9)]
    expect(await call('bakeAndSample', n.toJSON(land), options, points)).toEqual({
      last: [...data.subarray(-1501)],
      values: [...(await alone.sample(land, points))],
    })
    expect([workers, problems]).toEqual([2, []])
  },
)

slowTest('a page bakes the same volumes and chunks', async (context) => {
  const volume = { width: 128, layers: 100, bounds: [0, 0, 1, 1] }
  const chunk = { index: [-3, 2, 9], size: 16, border: 1, step: 0.01 }
  const wanted = [await alone.bake(land, volume), await alone.bakeChunk(land, chunk)]
  expect(await (await page(context)).call('bakeVolumes', n.toJSON(land), volume, chunk)).toEqual(
    wanted.map(({ data }) => [...data.subarray(-2000)]),
  )
})

test('a param that counts octaves may change between bakes', async () => {
  const field = n.fbm(n.perlin(), { octaves: n.param('n', 2) })
  for (const count of [2, 5.5, 2]) {
    const options = { width: 40, params: { n: count } }
    expectParity(planJob(field, options), (await alone.bake(field, options)).data)
  }
})

function passesOf(field) {
  const { main, params } = compile(field, 2)
  const { shader, table, fill } = programOf(main)
  fill(params.inputs(), 0, 0)
  return schedule(
    flatten(shader, ['column', 'row'], table, new Memory(table.byteLength, 2)).outputs,
  ).perRow
}
const stepsIn = (passes) => passes.reduce((sum, { steps }) => sum + steps.length, 0)

test('on a grid, an octave of Perlin noise takes under seven instructions a sample', () => {
  const steps = stepsIn(passesOf(n.fbm(n.perlin(), { octaves: 8 })))
  expect(steps).toBeGreaterThan(8)
  expect(steps).toBeLessThan(7 * 8)
})

test.for([0, 0.1])('both sides of a select with falloff %d may be skipped', async (falloff) => {
  const field = n.select(land, n.fbm(n.simplex({ seed: 2 })), n.perlin(), {
    lower: 0.1,
    upper: 9,
    falloff,
  })
  expect(stepsIn(passesOf(field).filter(({ predicate }) => !predicate))).toBeLessThan(60)
  const options = { width: 300, bounds: HOME }
  expectParity(planJob(field, options), (await alone.bake(field, options)).data)
})

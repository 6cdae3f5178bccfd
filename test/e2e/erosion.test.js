/** Erosion as a field like any other: the same bits everywhere, simulated once, and clear about what it cannot do. */
import { createHash } from 'node:crypto'
import { readdirSync, readFileSync, statSync, truncateSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import * as n from 'noiseloom'
import { bake, bakeTile, createBaker, loadHeightmap } from 'noiseloom/node'
import { describe, expect, test } from 'vitest'
import { planJob } from '#src/bake/plan/map.ts'
import { pendingSimulations } from '#src/engines/simulating.ts'
import { expectParity } from '../support/cases.js'
import { workplace } from '../support/command.js'
import { slowTest } from '../support/scope.js'
import { sharedEngine, sharedPage } from '../support/tools.js'

const x = n.component(n.position())
const land = (seed) => n.fbm(n.perlin({ seed }), { octaves: 6 })
const OUTPUTS = ['height', 'flow', 'wear', 'deposit', 'water']
const POINTS = Array.from({ length: 2000 }, (_, at) => [
  ((at * 0.7548776662) % 1) * 4,
  ((at * 0.569840291) % 1) * 4,
])
const hashOf = (values) =>
  createHash('sha256').update(Float64Array.from(values)).digest('hex').slice(0, 16)

/** It uses every option, and its value depends on every output. */
const SETTINGS = {
  resolution: 256,
  seaLevel: -0.3,
  hardness: n.smoothstep(x, { lower: -4, upper: 8 }),
  rain: n.add(n.abs(n.simplex()), 0.5),
  mask: n.smoothstep(x),
  seed: 3,
}
const PINNED = OUTPUTS.map((output) => n.erosion(land(1), { ...SETTINGS, output })).reduce((a, b) =>
  n.add(a, b),
)
/** These must never change. */
const BITS = 'b4a4c0116740557a'

describe('the same bits', () => {
  test('on this thread', () =>
    expect(hashOf(POINTS.map((point) => n.sampler(PINNED)(...point)))).toBe(BITS))

  slowTest.for([0, 1, 3])('from the command, on %i threads', async (threads) => {
    const { run, floats } = workplace({ 'a.json': n.toJSON(PINNED) })
    await run(`bake a.json -o a.f32 --size 200 --engine reference --threads ${threads}`)
    expect(hashOf(floats('a.f32'))).toBe(
      hashOf((await bake(PINNED, { width: 200, engine: 'reference' })).data),
    )
  })

  const page = sharedPage(new URL('erosion.page.js', import.meta.url))

  slowTest("in a page's worker, with progress", async (context) => {
    const { values, progress, workers } = await (await page(context)).call(
      'prepare',
      n.toJSON(PINNED),
      POINTS,
    )
    expect([hashOf(values), workers, progress.at(-1)]).toEqual([BITS, 1, 1])
    expect(new Set(progress).size).toBeGreaterThan(20)
    expect(progress).toEqual(progress.toSorted((a, b) => a - b))
  })

  slowTest('in tiles that meet', async () => {
    const [left, right] = await Promise.all(
      [4, 5].map((column) =>
        bakeTile(PINNED, { zoom: 3, x: column, y: 2, tileSize: 32, inclusive: true }),
      ),
    )
    const columnOf = ({ data }, column) => data.filter((_, at) => at % 33 === column)
    expect(columnOf(left, 32)).toEqual(columnOf(right, 0))
    expect(new Set(columnOf(left, 32)).size).toBe(33)
  })
})

const small = (source, options) => n.erosion(source, { resolution: 64, ...options })

test('outside its margin, and where its mask is 0, it is its source, and it joins it with no step', () => {
  const [source, field] = [
    land(2),
    small(land(2), { mask: n.smoothstep(x, { lower: 1, upper: 2 }) }),
  ].map((one) => n.sampler(one))
  expect([field(4.2, 1), field(0.5, 2)]).toEqual([source(4.2, 1), source(0.5, 2)])
  const changes = Array.from({ length: 3000 }, (_, at) => 3.9 + at * 1e-4).map(
    (place) => field(place, 1) - source(place, 1),
  )
  expect(Math.max(...changes.map(Math.abs))).toBeGreaterThan(0.01)
  expect(
    Math.max(...changes.slice(1).map((change, at) => Math.abs(change - changes[at]))),
  ).toBeLessThan(1e-3)
})

slowTest('harder rock loses less, and more rain makes greater rivers', async () => {
  const meanOf = async (field) =>
    (await bake(field, { width: 64 })).data.reduce((a, b) => a + b) / 4096
  const changeWith = (hardness) => meanOf(n.abs(n.subtract(small(land(2), { hardness }), land(2))))
  expect(await changeWith(0.9)).toBeLessThan(0.7 * (await changeWith(0.3)))
  expect(await meanOf(small(land(2), { rain: 4, output: 'flow' }))).toBeGreaterThan(
    1.1 * (await meanOf(small(land(2), { output: 'flow' }))),
  )
})

test('flat land stays flat', async () => {
  expect(await bake(small(5), { width: 16 })).toMatchObject({ min: 5, max: 5 })
  expect(await bake(small(5, { output: 'water' }), { width: 16 })).toMatchObject({ max: 0 })
})

test('it takes the bounds and the shape of a heightmap file', async () => {
  const { path } = workplace()
  await bake(land(3), {
    width: 128,
    height: 64,
    bounds: [100, 50, 104, 48],
    scale: 800,
    output: path('a.tif'),
  })
  const field = small(await loadHeightmap(path('a.tif')))
  const { bounds, min, max } = await bake(field, { width: 64, height: 32 })
  expect([bounds, max - min > 300]).toEqual([[100, 50, 104, 48], true])
  expect(n.range(field)).toEqual(n.range(await loadHeightmap(path('a.tif'))))
})

describe('params', () => {
  const graph = (seed, gain) =>
    n.multiply(small(land(seed), { strength: n.param('strength', 1) }), gain)
  const field = graph(n.param('seed', 10), n.param('gain', 1))
  const params = { seed: 11, gain: 2 }
  const gpus = { gpu: sharedEngine(), webgpu: sharedEngine('webgpu') }

  test('the range needs no simulation, outputs share one, and what is downstream needs no other', async () => {
    const pending = (settings) =>
      pendingSimulations([field, small(land(10), { output: 'flow', name: 'rivers' })], settings)
        .length
    expect([n.range(field, { params }), pending({}), pending(params)]).toEqual([[-2, 2], 1, 2])
    await createBaker().prepare(field)
    expect([pending({ gain: 5 }), pending({ strength: 2 })]).toEqual([0, 1])
  })

  slowTest.for(['reference', 'cpu', 'gpu', 'webgpu'])(
    'one that is upstream gives its own land on %s',
    async (engine, context) => {
      await gpus[engine]?.(context)
      expectParity(
        planJob(graph(11, 2), { width: 48 }),
        (await bake(field, { width: 48, params, engine })).data,
      )
    },
  )

  test("one that is upstream is no snippet's uniform", () => {
    const shader = n.toShader(field, { uniforms: true, params })
    expect(Object.keys(shader.uniforms)).toEqual(['field_gain'])
    expect(shader.textures).toEqual(n.toShader(graph(11, 2)).textures)
    expect(() => shader.values({ params: { seed: 3 } })).toThrow(
      '"seed" is folded into this shader. Export it with that value',
    )
  })
})

test.for([0, 2])('it can be stopped, on %i threads', async (threads) => {
  const [field, stop] = [n.erosion(land(20 + threads), { resolution: 256 }), new AbortController()]
  const baking = bake(field, {
    width: 8,
    threads,
    signal: stop.signal,
    onProgress: (done) => done > 0.15 && stop.abort(),
  })
  await expect(baking).rejects.toThrow(/abort/)
  expect(pendingSimulations([field]).length).toBe(1)
})

test.for([
  [() => bake(small(land(1)), { surface: 'sphere' }), /cannot wrap round a sphere/],
  [
    () => bake(small(land(1)), { surface: 'cube', output: 'never.png' }),
    /cannot wrap round a sphere/,
  ],
  [() => small(n.animate(land(1))), /cannot move with time/],
  [() => small(land(1), { rain: n.time() }), /cannot move with time/],
  [() => bake(n.animate(small(land(1)))), /cannot be animated/],
  [() => bake(n.tileable(small(land(1)), { period: 4 })), /cannot be tileable/],
  [() => n.erosion(land(1), { resolution: 8192 }), /from 64 to 4096, not 8192/],
  [() => bake(small(land(1), { strength: x })), /strength must be the same everywhere/],
  [() => bake(small(n.divide(1, x))), /reads Infinity at \(0, .*It begins in divide/],
])(
  'what it cannot do is an error: %#',
  async ([attempt, message]) => await expect(async () => attempt()).rejects.toThrow(message),
)

describe("the command's cache", () => {
  function project() {
    const place = workplace({
      'a.json': n.toJSON(n.multiply(small(land(n.param('seed'))), n.param('gain', 1))),
    })
    const folder = place.path('cache')
    const sample = async (flags = '', env = {}) =>
      place.run(`sample a.json --at 1,1 ${flags}`.trim(), { NOISELOOM_CACHE: folder, ...env })
    const entries = () => readdirSync(folder).map((name) => join(folder, name))
    return { ...place, sample, entries }
  }

  slowTest(
    'serves a second run and a change downstream, and is ignored when it is damaged',
    async () => {
      const { sample, entries } = project()
      const first = await sample()
      const [path] = entries()
      const [{ ino }, bytes] = [statSync(path), readFileSync(path)]
      expect(Number((await sample('--set gain=2')).stdout)).toBe(2 * Number(first.stdout))
      expect([entries(), statSync(path).ino]).toEqual([[path], ino])
      for (const damage of [
        () => writeFileSync(path, Buffer.from(bytes).fill(7, 1000)),
        () => truncateSync(path, 99),
      ]) {
        damage()
        expect([await sample(), readFileSync(path).equals(bytes)]).toEqual([first, true])
      }
    },
  )

  slowTest('keeps within its size, and removes only its own files', async () => {
    const { sample, entries, path } = project()
    await sample()
    writeFileSync(path('cache/mine.txt'), 'x'.repeat(4e5))
    for (const seed of [1, 2, 3]) await sample(`--set seed=${seed}`, { NOISELOOM_CACHE_MB: '0.3' })
    expect(
      entries()
        .map((entry) => entry.split('.').at(-1))
        .sort(),
    ).toEqual(['simulation', 'simulation', 'txt'])
  })

  slowTest('that cannot be written costs a note', async () => {
    const { sample, path } = project()
    expect(await sample('', { NOISELOOM_CACHE: path('a.json/cache') })).toMatchObject({
      code: 0,
      stderr: expect.stringContaining('could not be kept'),
    })
  })
})

test('with no strength it is its source', () =>
  expect(n.sampler(small(land(2), { strength: 0 }))(1.3, 2.1)).toBe(n.sampler(land(2))(1.3, 2.1)))

slowTest('what would miss the land is refused, or gets a note', async () => {
  const file = n.heightmap({ pixels: { width: 8, height: 8, data: [...Array(64).keys()] } })
  expect(() => small(n.scale(file, { factor: 2 }))).toThrow(/moved or scaled. Give bounds/)
  const notesOf = async (field, bounds) => (await bake(field, { width: 16, bounds })).notes.join()
  expect(await notesOf(small(land(2)), [0, 0, 8, 8])).toMatch(/75% of the bake lies outside/)
  expect(await notesOf(n.gullies(file), [0, 0, 8, 8])).toMatch(/too fine to show/)
  expect(await notesOf(n.gullies(file, { frequency: 0.5 }), [0, 0, 8, 8])).not.toMatch(/too fine/)
})

import { statSync } from 'node:fs'
import { decode } from 'fast-png'
import { fbm, multiply, param, sampler, simplex, toJSON } from 'noiseloom'
import { describe, expect, test } from 'vitest'
import { planJob } from '#src/bake/plan/map.ts'
import { expectParity } from '../support/cases.js'
import { processesWith, ROOT, workplace } from '../support/command.js'
import { sampledTest, slowTest } from '../support/scope.js'
import { sharedEngine } from '../support/tools.js'

const land = multiply(fbm(simplex({ seed: 7 }), { octaves: 4 }), param('height', 1))
const FILES = { 'land.json': toJSON(land) }
const NO_BROWSER = { NOISELOOM_BROWSER: 'no-such-browser' }

describe('with a browser', () => {
  const needsBrowser = sharedEngine()

  test('bakes floats that match the reference, and reports on them', async (context) => {
    await needsBrowser(context)
    const { run, floats, files, leftovers } = workplace(FILES)
    const flags = '--size 65x33 --bounds -1,2,3,4 --inclusive --set height=3 --engine gpu --json'
    const { code, stdout, stderr } = await run(`bake land.json -o map.f32 ${flags}`)
    expect(code, stderr).toBe(0)
    const data = floats('map.f32')
    const options = { width: 65, height: 33, bounds: [-1, 2, 3, 4], inclusive: true }
    expectParity(planJob(land, { ...options, params: { height: 3 } }), data)
    expect(data.at(-1)).toBeCloseTo(3 * sampler(land)(3, 4), 4)
    const report = JSON.parse(stdout)
    expect(report).toMatchObject({ engine: 'gpu', min: Math.min(...data), max: Math.max(...data) })
    expect(stderr).toContain(report.renderer)
    expect([files(), leftovers()]).toEqual([['land.json', 'map.f32', 'map.f32.json'], []])
  })

  slowTest('bakes the island, with sea and land in its preview', async (context) => {
    await needsBrowser(context)
    const { run, read } = workplace()
    expect((await run('bake island -o a.png --size 128 --preview b.png --engine gpu')).code).toBe(0)
    expect(decode(read('a.png'))).toMatchObject({ width: 128, height: 128, depth: 16, channels: 1 })
    const { data, channels } = decode(read('b.png'))
    const blueness = (pixel) => data[pixel * channels + 2] - data[pixel * channels]
    expect(blueness(0)).toBeGreaterThan(30)
    expect(blueness(64 * 128 + 64)).toBeLessThan(15)
  })

  slowTest('check passes', async (context) => {
    await needsBrowser(context)
    const { code, stdout } = await workplace(FILES).run('check land.json')
    expect([code, stdout.match(/^ok/gm).length]).toEqual([0, 4])
  })

  slowTest.for([
    ['SIGINT', 130],
    ['SIGTERM', 143],
  ])('%s leaves nothing behind, and the old file as it was', async ([signal, status], context) => {
    await needsBrowser(context)
    const { run, read, files, path, leftovers, temporary } = workplace({ 'map.f32': 'old' })
    const running = run('bake island -o map.f32 --size 16384 --engine gpu')
    const written = () => files().some((name) => statSync(path(name)).size > 3)
    await expect.poll(written, { timeout: 60_000 }).toBe(true)
    expect(processesWith(temporary).length > 0).toBe(process.platform === 'linux')
    running.child.kill(signal)
    expect((await running).code).toBe(status)
    await expect.poll(() => processesWith(temporary), { timeout: 10_000 }).toEqual([])
    expect([files(), leftovers(), `${read('map.f32')}`]).toEqual([['map.f32'], [], 'old'])
  })
})

test('with no browser, auto bakes on the CPU and says so, and gpu fails', async () => {
  const { run, floats, files } = workplace(FILES)
  const auto = await run('bake land.json -o a.f32 --size 300', NO_BROWSER)
  expect(auto.stderr).toMatch(/Engine: cpu/)
  expectParity(planJob(land, { width: 300 }), floats('a.f32'))
  const gpu = await run('bake land.json -o b.f32 --engine gpu', NO_BROWSER)
  expect(gpu).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('Correct NOISELOOM_BROWSER'),
  })
  expect(files()).toEqual(['a.f32', 'a.f32.json', 'land.json'])
})

sampledTest.for([
  ['', [-1, 1]],
  [' --range -0.25,0.5', [-0.25, 0.5]],
  [' --range fit', undefined],
])('a PNG%s holds the nearest of 65536 levels, and records their range', async ([flag, given]) => {
  const { run, read, floats } = workplace(FILES)
  await run('bake land.json -o a.f32 --size 301x500 --engine reference')
  await run(`bake land.json -o a.png --size 301x500 --engine reference${flag}`)
  const heights = floats('a.f32')
  const [low, high] = given ?? [heights.toSorted()[0], heights.toSorted().at(-1)]
  const { data, text } = decode(read('a.png'), { checkCrc: true })
  const level = (value) => Math.min(Math.max((value - low) / (high - low), 0), 1) * 65535
  expect(heights.findIndex((value, place) => !(Math.abs(level(value) - data[place]) < 0.501))).toBe(
    -1,
  )
  expect(JSON.parse(text.noiseloom).range).toEqual([low, high])
})

test('sample prints full precision, from a file or a module', async () => {
  const module = `import { simplex } from ${JSON.stringify(`${ROOT}dist/index.js`)}\nexport default simplex()`
  const { run } = workplace({ ...FILES, 'plain.mjs': module })
  const at = sampler(land)
  expect((await run('sample land.json --at 0.5,2 -1,-2,3')).stdout).toBe(
    `${at(0.5, 2)}\n${at(-1, -2, 3)}\n`,
  )
  expect((await run('sample plain.mjs --at 0.5,2')).stdout).toBe(`${sampler(simplex())(0.5, 2)}\n`)
})

test('nodes lists the types, and describes one', async () => {
  const { run } = workplace()
  expect((await run('nodes')).stdout).toMatch(/^warp +Pushes/m)
  expect((await run('nodes fbm')).stdout).toMatch(/^octaves +number from 1 to 30 +6/m)
})

sampledTest.for([
  ['bake nothing.json -o a.png', /nothing.json: There is no such file/],
  ['bake bad.json -o a.png', /bad.json: line 1, column 27: .* Did you mean "perlin"/],
  ['bake land.json -o a.jpg', /"a.jpg" does not tell its format/],
  ['bake land.json -o land.json/a.png', /Cannot write land.json.a.png: part of its path is a file/],
  ['bake land.json -o a.png --size 0', /--size must be N or WxH/],
  ['bake land.json -o a.png --set hight=2', /Did you mean "height"/],
  ['bake land.json -o a.png --bounds 0,0,0,4', /have no area/],
  ['bake land.json -o a.glb --normals opengl', /mesh has normals of its own/],
  ['bake land.json', /--output/],
  ['bake pole.json -o a.png', /no limit .* --range/],
  ['bake pole.json -o a.png --range 0,1 --size 8 --engine cpu', /Infinity at \(0, 0\)/],
  ['sample land.json --at 1', /--at must be x,y/],
  ['nodes fmb', /no node type "fmb"/],
])('%s exits 2 and writes nothing', async ([line, message]) => {
  const graph = (node) => ({ format: 1, nodes: { a: node }, output: 'a' })
  const distance = { type: 'length', source: { type: 'position' } }
  const given = {
    ...FILES,
    'bad.json': graph({ type: 'perln' }),
    'pole.json': graph({ type: 'divide', a: 1, b: distance }),
  }
  const { run, files } = workplace(given)
  const { code, stderr } = await run(line)
  expect(stderr).toMatch(message)
  expect(stderr).not.toMatch(/^ +at /m)
  expect([code, files()]).toEqual([2, Object.keys(given).sort()])
})

import { existsSync, readdirSync, readFileSync, rmSync, statSync, truncateSync } from 'node:fs'
import { join } from 'node:path'
import { decode } from 'fast-png'
import { fbm, sampler, simplex, toJSON } from 'noiseloom'
import { bake, bakeTile, bakeTiles } from 'noiseloom/node'
import { describe, expect, test } from 'vitest'
import { assignedShard } from '#src/cli/shards.ts'
import { ROOT, workplace } from '../support/command.js'
import { sampledTest, slowTest } from '../support/scope.js'
import { outside, sharedEngine } from '../support/tools.js'

const land = fbm(simplex({ seed: 3 }), { octaves: 6 })
const FILES = { 'land.json': toJSON(land), 'other.json': toJSON(simplex()) }
const PARITY = 2 ** -15
const needsBrowser = sharedEngine()

/** Every file of a tile set by its name, apart from the records of who made it. */
const contentsOf = (folder) =>
  Object.fromEntries(
    readdirSync(folder, { recursive: true })
      .filter((name) => !name.startsWith('engines') && statSync(join(folder, name)).isFile())
      .map((name) => [name, readFileSync(join(folder, name), 'base64')]),
  )

describe.each(['gpu', 'cpu'])('on the %s engine', (engine) => {
  slowTest('tiles at zoom 17 have parity, and share their edges bit for bit', async (context) => {
    if (engine === 'gpu') await needsBrowser(context)
    const field = fbm(simplex(), { octaves: 23 })
    // An anchor lies between x and x + 1.
    const [x, y] = [91003, 40001]
    const tileAt = async (dx, dy) =>
      (await bakeTile(field, { zoom: 17, x: x + dx, y: y + dy, inclusive: true, engine })).data
    const [here, east, south] = await Promise.all([tileAt(0, 0), tileAt(1, 0), tileAt(0, 1)])
    const column = (data, i) => data.filter((_, place) => place % 257 === i)
    expect(column(here, 256)).toEqual(column(east, 0))
    expect(here.subarray(-257)).toEqual(south.subarray(0, 257))
    const step = 4 / 2 ** 25
    const at = sampler(field, { sampleSize: step })
    const errors = here.map((value, place) =>
      Math.abs(
        value - at((x * 256 + (place % 257)) * step, (y * 256 + Math.floor(place / 257)) * step),
      ),
    )
    expect(errors.reduce((a, b) => Math.max(a, b))).toBeLessThan(PARITY)
  })
})

slowTest(
  'a killed run that is resumed, and four shards, give the bytes of an unbroken one',
  async (context) => {
    // Not the default, so that the rerun must remember it.
    const engine = 'reference'
    const { run, path } = workplace(FILES)
    const line = (folder) => `tiles land.json -o ${folder} --zoom 0-4 --tile-size 64`
    expect((await run(`${line('whole')} --engine ${engine}`)).code).toBe(0)
    const whole = contentsOf(path('whole'))
    expect(Object.keys(whole)).toHaveLength(342)

    const killed = run(`${line('killed')} --engine ${engine}`)
    await expect
      .poll(() => existsSync(path('killed/2')), { interval: 1, timeout: 60_000 })
      .toBe(true)
    killed.child.kill('SIGKILL')
    await killed
    const { stderr } = await run(line('killed'))
    expect(stderr).toMatch(
      new RegExp(`Engine: ${engine}.*Wrote [1-9]\\d* of the 341 .* The rest were there`, 's'),
    )
    expect(contentsOf(path('killed'))).toEqual(whole)

    const command = [
      process.execPath,
      join(ROOT, 'dist/cli/main.js'),
      ...line('shared').split(' '),
      '--engine',
      engine,
      '--json',
    ]
    const reports = outside(
      context,
      'parallel',
      ['-q', '-j4', ...command, '--shard', '{}/4', ':::', ...'0123'],
      { cwd: path('.') },
    )
    expect(
      reports
        .trim()
        .split('\n')
        .map((text) => JSON.parse(text).written)
        .sort(),
    ).toEqual([85, 85, 85, 86])
    expect(contentsOf(path('shared'))).toEqual(whole)
  },
)

test('a deeper zoom adds detail, and does not rescale the land', async () => {
  const first = async (zoom) =>
    (
      await bakeTile(land, {
        zoom,
        x: 0,
        y: 0,
        tileSize: 16,
        bounds: [0.3, 0.4, 4.3, 4.4],
        engine: 'cpu',
      })
    ).data[0]
  const exact = sampler(land)(0.3, 0.4)
  expect(await first(0)).not.toBeCloseTo(exact, 2)
  expect(Math.abs((await first(0)) - exact)).toBeLessThan(0.25)
  expect(await first(8)).toBeCloseTo(exact, 5)
})

sampledTest.for([
  ['terrain-rgb', ([r, g, b]) => (65536 * r + 256 * g + b) / 10 - 10000, 0.051],
  ['terrarium', ([r, g, b]) => 256 * r + g + b / 256 - 32768, 0.003],
])('%s decodes to metres', async ([encoding, metresOf, step]) => {
  const { run, read } = workplace(FILES)
  await run(
    `tiles land.json -o t --zoom 1 --scale 900 --encoding ${encoding} --no-fade --engine cpu`,
  )
  expect(
    Math.abs(metresOf(decode(read('t/1/1/0.png')).data) - 900 * sampler(land)(2, 0)),
  ).toBeLessThan(step)
})

slowTest(
  'a set refuses other graphs and engines, reports mixed shards, and finds its faults',
  async () => {
    const { run, path } = workplace(FILES)
    const tiles = (flags, graph = 'land.json') =>
      run(`tiles ${graph} -o t --zoom 2 --tile-size 16 ${flags}`)
    await tiles('--shard 0/2 --engine cpu')
    const refusal = (text) => ({ code: 2, stderr: expect.stringContaining(text) })
    expect(await tiles('--shard 1/2', 'other.json')).toMatchObject(refusal('graph is not this one'))
    expect(await tiles('--shard 0/2 --engine reference')).toMatchObject(
      refusal('begun on the cpu engine'),
    )
    expect((await tiles('--shard 1/2 --engine reference')).stderr).toContain('different engines')
    expect((await tiles('--verify')).code).toBe(0)
    rmSync(path('t/2/1/1.png'))
    truncateSync(path('t/2/3/2.png'), 200)
    expect(await tiles('--verify')).toMatchObject({
      code: 1,
      stdout: 'missing t/2/1/1.png\ndamaged t/2/3/2.png\n',
    })
  },
)

describe('the shard', () => {
  const slurm = (id, tasks) => ({
    SLURM_ARRAY_TASK_ID: `${id}`,
    SLURM_ARRAY_TASK_MIN: `${tasks[0]}`,
    SLURM_ARRAY_TASK_MAX: `${tasks.at(-1)}`,
    SLURM_ARRAY_TASK_STEP: `${(tasks[1] ?? id + 1) - tasks[0]}`,
    SLURM_ARRAY_TASK_COUNT: `${tasks.length}`,
  })

  test.for([
    [0, 1, 2, 3],
    [1, 2, 3, 4],
    [10, 11, 12],
    [1, 3, 5, 7, 9],
  ])('of a Slurm task is its own, and the same in a rerun: %$', (tasks) => {
    const shards = tasks.map((id) => assignedShard(slurm(id, tasks)).shard)
    expect(shards.toSorted()).toEqual(tasks.map((_, index) => [index, tasks.length]))
    expect(tasks.map((id) => assignedShard(slurm(id, [id]), tasks.length).shard)).toEqual(shards)
  })

  test('of an array that cannot be rerun by number says how it can', () => {
    expect(assignedShard(slurm(4, [0, 2, 4, 6]))).toEqual({
      shard: [2, 4],
      notes: [expect.stringContaining('--shard 2/4')],
    })
    expect(() => assignedShard(slurm(1, [0, 1, 3]))).toThrow('--shards')
  })

  test('comes from Kubernetes, or from nowhere', () => {
    expect(assignedShard({ JOB_COMPLETION_INDEX: '0' }, 3).shard).toEqual([0, 3])
    expect(assignedShard({}).shard).toBeUndefined()
    expect(() => assignedShard({ JOB_COMPLETION_INDEX: '0' })).toThrow('--shards')
  })
})

slowTest('TileJSON has the address of the tiles, and the bounds of all the regions', async () => {
  const { run, read } = workplace(FILES)
  async function manifestAfter(flags) {
    await run(`tiles land.json -o t --zoom 2 --tile-size 16 ${flags}`)
    return JSON.parse(read('t/tiles.json'))
  }
  const edge = expect.closeTo(66.51326, 5)
  expect(await manifestAfter('--region 2,1,3,2')).toMatchObject({
    tiles: ['{z}/{x}/{y}.png'],
    bounds: [0, 0, 90, edge],
  })
  const tiles = ['https://example.com/my%20land/{z}/{x}/{y}.png?key=1']
  expect(
    await manifestAfter('--region 1,1,2,2 --base-url https://example.com/my%20land?key=1'),
  ).toMatchObject({ tiles, bounds: [-90, 0, 90, edge] })
  const whole = await manifestAfter('--json')
  expect([whole.tiles, whole.bounds]).toEqual([tiles, undefined])
  expect((await run('tiles land.json -o t --zoom 2 --base-url world')).stderr).toMatch(
    /base URL must be .* not "world"/,
  )
})

test('an overview beside a region in detail gets a note, since TileJSON cannot say that', async () => {
  const output = workplace().path('t')
  const notesOf = async (options) =>
    (await bakeTiles(land, { output, tileSize: 32, ...options })).notes
  expect(await notesOf({ zoom: [0, 3], region: [1, 1, 2, 2] })).toEqual([])
  expect(await notesOf({ zoom: [0, 1] })).toEqual([
    expect.stringContaining('tiles that are missing'),
  ])
})

describe('planets', () => {
  const engine = 'cpu'
  const at = sampler(land)
  const options = { width: 33, inclusive: true, radius: 2, engine }

  test("cube faces lie as GL's do, so their edges meet", async () => {
    const { path, floats } = workplace()
    await bake(land, { ...options, surface: 'cube', output: path('f.f32') })
    const directions = {
      px: (u, v) => [1, -v, -u],
      nx: (u, v) => [-1, -v, u],
      py: (u, v) => [u, 1, v],
      ny: (u, v) => [u, -1, -v],
      pz: (u, v) => [u, -v, 1],
      nz: (u, v) => [-u, -v, -1],
    }
    const seen = new Map()
    for (const [face, directionOf] of Object.entries(directions)) {
      for (const [place, value] of floats(`f-${face}.f32`).entries()) {
        const direction = directionOf((place % 33) / 16 - 1, Math.floor(place / 33) / 16 - 1)
        const wanted = at(...direction.map((part) => (2 * part) / Math.hypot(...direction)))
        expect(
          Math.max(Math.abs(value - wanted), Math.abs(value - (seen.get(`${direction}`) ?? value))),
        ).toBeLessThan(PARITY)
        seen.set(`${direction}`, value)
      }
    }
    expect(seen.size).toBe(33 ** 3 - 31 ** 3)
    const tile = await bakeTile(land, {
      surface: 'cube',
      radius: 2,
      face: 'ny',
      zoom: 1,
      x: 1,
      y: 0,
      tileSize: 16,
      fade: false,
      engine,
    })
    expect(Math.abs(tile.data[17] - floats('f-ny.f32')[33 + 17])).toBeLessThan(PARITY)
  })

  test.for(['sphere', 'cylinder'])(
    'a %s meets at the date line, and a sphere at its poles',
    async (surface) => {
      const { data, height, min, max } = await bake(land, { ...options, surface })
      expect(max - min).toBeGreaterThan(0.5)
      for (let row = 0; row < height; row++)
        expect(Math.abs(data[row * 33] - data[row * 33 + 32])).toBeLessThan(PARITY)
      if (surface === 'cylinder') return
      for (const [pole, y] of [
        [data.subarray(0, 33), 2],
        [data.subarray(-33), -2],
      ])
        for (const value of pole) expect(Math.abs(value - at(0, y, 0))).toBeLessThan(PARITY)
    },
  )
})

/** What `auto` takes, and what it does when that fails. The GPUs here are stand-ins that compute on the CPU. */

import { spawnSync } from 'node:child_process'
import { cpSync, mkdirSync } from 'node:fs'
import { join } from 'node:path'
import * as n from 'noiseloom'
import { bakeTiles } from 'noiseloom/node'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { planJob } from '#src/bake/plan/map.ts'
import { withEngine } from '#src/engines/choose.ts'
import { DeviceRefused } from '#src/engines/gpu-common/device-errors.ts'
import { unpackJob } from '#src/engines/packed-job.ts'
import { failureOf } from '#src/engines/remote/protocol.ts'
import { pointOf } from '#src/jobs/job.ts'
import { NODE } from '#src/platform/index.ts'
import { expectParity } from '../support/cases.js'
import { ROOT, workplace } from '../support/command.js'
import { collect } from '../support/tools.js'

const land = n.fbm(n.simplex(), { octaves: 3 })
const job = planJob(land, { width: 24 })

/** A process that sends bands of four rows, and fails for good with `error` after `bands` of them. */
function standIn(renderer, bands = Infinity, error = new Error('It crashed.')) {
  let left = bands
  return async (options, connect) => {
    expect(options.driver).toBe('hardware')
    const replies = [{ type: 'ready', renderer }]
    function send({ type, job: packed }) {
      if (type !== 'bake') return
      const { field, grid } = unpackJob({ ...packed, images: [] })
      const sample = n.sampler(field, packed.settings)
      for (let top = 0; top < grid.height && left-- > 0; top += 4) {
        const data = Float32Array.from({ length: 4 * grid.width }, (_, index) =>
          sample(...pointOf(grid, index % grid.width, top + Math.floor(index / grid.width))),
        )
        replies.push({ type: 'band', rows: 4 }, new Uint8Array(data.buffer))
      }
      replies.push(left < 0 ? failureOf(error) : { type: 'done' })
    }
    return connect({ send, receive: async () => replies.shift(), close: async () => {} })
  }
}

const absent = (what) => () => Promise.reject(new Error(`No ${what}.`))

const MACHINE = {
  ...NODE,
  cores: 0,
  mayHaveGpu: () => true,
  hasDawn: () => true,
  openDawn: standIn('A'),
  openPage: standIn('B'),
}

async function run(changes, { count = 1e9, ...options } = {}) {
  return withEngine({ ...MACHINE, ...changes }, options, { first: job, count }, async (chosen) => {
    expectParity(job, await collect(chosen.engine.bands(job), job.grid))
    return [chosen.name, chosen.notes.filter((note) => note.includes('instead')).join('\n')]
  })
}

test.for([
  ['webgpu for a long bake', {}, {}, 'webgpu', ''],
  ['the CPU for a short one', {}, { count: 1 }, 'cpu', ''],
  ['the CPU where there is no GPU', { mayHaveGpu: () => false }, {}, 'cpu', ''],
  ['the browser without the package', { hasDawn: () => false }, {}, 'gpu', ''],
  ['a browser that is named', {}, { browser: 'chrome' }, 'gpu', ''],
  [
    'the browser without an adapter',
    { openDawn: absent('adapter') },
    {},
    'gpu',
    'No adapter.\nBaking in a browser instead.',
  ],
  [
    'the CPU without either',
    { openDawn: absent('adapter'), openPage: absent('browser') },
    {},
    'cpu',
    'No adapter.\nNo browser.\nBaking on the CPU instead.',
  ],
  [
    'each in turn, from the row where the last failed',
    { openDawn: standIn('A', 1), openPage: standIn('B', 2) },
    {},
    'cpu',
    'A kept failing. It crashed.\nBaking in a browser instead.\nB kept failing. It crashed.\nBaking on the CPU instead.',
  ],
])('auto takes %s', async ([, changes, options, ...wanted]) =>
  expect(await run(changes, options)).toEqual(wanted),
)

test('an engine that was asked for does not give way', () =>
  expect(
    run({ openDawn: standIn('A', 1) }, { engine: 'webgpu', driver: 'hardware' }),
  ).rejects.toThrow('The GPU failed 4 times. It crashed.'))

describe.each([
  ['a refused shader', new DeviceRefused('It is too much.'), Error],
  ['bad input', new n.InputError('It is too much.'), n.InputError],
])('%s is not retried', (_, error, thrown) => {
  test('by an engine that was asked for', async () => {
    const openPage = vi.fn(standIn('B', 0, error))
    const running = run({ openPage }, { engine: 'gpu', driver: 'hardware' })
    await expect(running).rejects.toThrow(/^It is too much/)
    await expect(running).rejects.toBeInstanceOf(thrown)
    expect(openPage).toHaveBeenCalledOnce()
  })

  test('by auto, which takes the next engine', async () => {
    const openDawn = vi.fn(standIn('A', 0, error))
    expect(await run({ openDawn })).toEqual([
      'gpu',
      'A cannot bake this graph. It is too much.\nBaking in a browser instead.',
    ])
    expect(openDawn).toHaveBeenCalledOnce()
  })
})

test('a tile set that changes engine has both on record', async () => {
  vi.spyOn(NODE, 'mayHaveGpu').mockReturnValue(true)
  vi.spyOn(NODE, 'openDawn').mockImplementation(standIn('A', 3))
  vi.spyOn(NODE, 'openPage').mockImplementation(absent('browser'))
  onTestFinished(() => vi.restoreAllMocks())
  const output = workplace().path('tiles')
  // The engine is chosen for the whole pyramid, of which this shard is little.
  const options = { output, zoom: [0, 12], shard: [0, 1e6], tileSize: 8, threads: 0 }
  const { engines } = await bakeTiles(land, options)
  expect(engines.sort()).toEqual(['A', 'the cpu engine'])
})

test('without the package, the webgpu engine says what to install', () => {
  const { path, files } = workplace()
  mkdirSync(path('copy'))
  for (const name of ['package.json', 'dist/cli'])
    cpSync(join(ROOT, name), path(`copy/${name}`), { recursive: true })
  const line = 'copy/dist/cli/main.js bake hills -o a.png --engine webgpu'.split(' ')
  const { status, stderr } = spawnSync(process.execPath, line, { cwd: path('.'), encoding: 'utf8' })
  expect([status, stderr, files()]).toEqual([
    1,
    expect.stringMatching(/^noiseloom: .* npm install webgpu .*\n$/),
    ['copy'],
  ])
})

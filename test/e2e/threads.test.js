/** Threads compute and encode, and how many there are changes no byte. */

import { mkdirSync, writeFileSync } from 'node:fs'
import { dirname } from 'node:path'
import { PassThrough } from 'node:stream'
import { decode } from 'fast-png'
import { component, divide, fbm, max, normal, perlin, position, subtract } from 'noiseloom'
import { bake } from 'noiseloom/node'
import { expect, onTestFinished, test } from 'vitest'
import { HistogramCounter } from '#src/jobs/histogram.ts'
import { usableCores } from '#src/platform/cores.ts'
import { workplace } from '../support/command.js'
import { slowTest } from '../support/scope.js'

const land = fbm(perlin(), { octaves: 8 })
const SIZE = { width: 2100, height: 2050, bounds: [0, 0, 21, 20.5], engine: 'cpu' }

slowTest.for([
  ['map.png', land, { range: [-0.3, 0.3], preview: true }],
  ['map.r16', land, {}],
  ['map.exr', land, {}],
  ['map.png', normal(land), { height: 700, bounds: [0, 0, 21, 7] }],
])('%s is the same on any number of threads (%#)', async ([name, field, more]) => {
  const results = []
  for (const threads of [0, 3]) {
    const { path, read, files } = workplace()
    const preview = more.preview && path('preview.png')
    const { min, max, clipped, histogram } = await bake(field, {
      ...SIZE,
      ...more,
      preview,
      output: path(name),
      threads,
      histogram: true,
    })
    results.push({ min, max, clipped, histogram, bytes: Buffer.concat(files().map(read)) })
  }
  const [{ bytes, ...report }, { bytes: otherBytes, ...other }] = results
  expect(other).toEqual(report)
  expect(otherBytes.equals(bytes)).toBe(true)
})

test('what threads count is what one pass over the samples counts', async () => {
  const data = new Float32Array(SIZE.width * SIZE.height)
  const options = { ...SIZE, data, output: workplace().path('map.png'), range: [-0.3, 0.3] }
  const { clipped, histogram } = await bake(land, { ...options, histogram: true, threads: 2 })
  expect(histogram).toEqual(new HistogramCounter().add(data).result)
  expect(clipped).toBe(data.filter((value) => Math.abs(value) > 0.3 + 0.6 / 2 ** 17).length)
})

test('a sample that is not finite is named, though a thread meets it', async () => {
  const { path, files } = workplace()
  const y = component(position(), { axis: 'y' })
  const field = divide(land, max(subtract(15, y), 0), { name: 'edge' })
  await expect(bake(field, { ...SIZE, range: [-1, 1], output: path('map.png') })).rejects.toThrow(
    /at \(0, 15\)/,
  )
  expect(files()).toEqual([])
})

test.for([
  ['aborted', (_, stop) => stop.abort(), 'abort'],
  ['closed', (stream) => stream.destroy(), 'stream was closed'],
])('a bake to a stream that nobody reads ends when it is %s', async ([, end, message]) => {
  const [output, stop] = [new PassThrough(), new AbortController()]
  const baking = bake(land, { width: 512, format: 'f32', output, signal: stop.signal })
  await expect.poll(() => output.writableNeedDrain, { timeout: 60_000 }).toBe(true)
  end(output, stop)
  await expect(baking).rejects.toThrow(message)
})

slowTest('without WebAssembly, the reference engine writes the same tiles', async () => {
  const { run, read } = workplace()
  const line = 'tiles island --zoom 1 --tile-size 8 --engine reference -o'
  await run(`${line} usual`)
  expect(await run(`${line} plain`, { NODE_OPTIONS: '--jitless' })).toMatchObject({ code: 0 })
  for (const tile of ['1/0/0.png', '1/1/0.png'])
    expect(decode(read(`plain/${tile}`)).data).toEqual(decode(read(`usual/${tile}`)).data)
})

test('a second bake takes the threads of the first', async () => {
  let started = 0
  const count = () => started++
  process.on('worker', count)
  onTestFinished(() => process.off('worker', count))
  const options = { ...SIZE, threads: 7 }
  await bake(land, options)
  expect(started).toBeGreaterThan(0)
  started = 0
  await bake(land, options)
  expect(started).toBe(0)
})

slowTest('--threads is checked, and heeded', async () => {
  const { run } = workplace()
  expect((await run('bake island -o a.png --size 8 --threads 3')).stderr).toContain(
    'up to 3 CPU threads',
  )
  expect(await run('tiles island -o t --zoom 0 --threads 1.5')).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/threads must be a whole number/),
  })
})

test.for([
  ['no limit', 64, '0::/\n', { 'cpu.max': 'max 100000\n' }],
  ['a container', 3, '0::/\n', { 'cpu.max': '250000 100000\n' }],
  [
    'a group above',
    2,
    '0::/pods/ours\n',
    { 'pods/cpu.max': '200000 100000\n', 'pods/ours/cpu.max': '800000 100000\n' },
  ],
  [
    'version 1',
    1,
    '5:cpuset:/x\n4:cpu,cpuacct:/docker/a\n',
    { 'cpu/cpu.cfs_quota_us': '50000\n', 'cpu/cpu.cfs_period_us': '100000\n' },
  ],
  [
    'version 1 with no limit',
    64,
    '4:cpu:/\n',
    { 'cpu/cpu.cfs_quota_us': '-1\n', 'cpu/cpu.cfs_period_us': '100000\n' },
  ],
  ['another system', 64, '', {}],
])('the quota of %s leaves %i of 64 cores', ([, cores, groups, limits]) => {
  const { path } = workplace()
  const files = Object.entries(limits).map(([name, text]) => [`sys/fs/cgroup/${name}`, text])
  for (const [name, text] of [['proc/self/cgroup', groups], ...files]) {
    mkdirSync(dirname(path(name)), { recursive: true })
    writeFileSync(path(name), text)
  }
  expect(usableCores(path('.'), 64)).toBe(cores)
})

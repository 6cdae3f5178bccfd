/** Things go wrong under the real command. */
import { spawnSync } from 'node:child_process'
import { statSync } from 'node:fs'
import { join } from 'node:path'
import * as n from 'noiseloom'
import { createWriter } from 'noiseloom/formats'
import { describe, expect, test } from 'vitest'
import { commandLineOf, processesWith, ROOT, workplace } from '../support/command.js'
import { sampledTest, slowTest } from '../support/scope.js'
import { lacking, sharedEngine } from '../support/tools.js'

const LAND = n.toJSON(n.fbm(n.simplex(), { octaves: 3 }))

/** Stands for a faulty driver: it blanks a stretch of the bands that `isFaulty` picks, as Node reads them. */
const blanking = (isFaulty) => `
  import fs from 'node:fs'
  import { syncBuiltinESMExports } from 'node:module'
  const { readSync } = fs
  let count = 0
  fs.readSync = (file, data, ...rest) => {
    const length = readSync(file, data, ...rest)
    if (data instanceof Float32Array && (${isFaulty})(++count)) data.fill(0, 0, 4096 * 32)
    return length
  }
  syncBuiltinESMExports()`

/** Puts an unknown name into a bake's shader, as the code that writes it is sent to the GPU's process. */
const SPOILING_SHADERS = `
  import { ServerResponse } from 'node:http'
  import { Socket } from 'node:net'
  for (const { prototype } of [ServerResponse, Socket]) {
    const { end } = prototype
    prototype.end = function (body, ...rest) {
      const spoiled = body
        ?.replace?.('ivec2 first =', 'spoiled; $&')
        .replace('@compute', 'const x = spoiled; $&')
      return end.call(this, spoiled ?? body, ...rest)
    }
  }`

const VICTIMS = {
  gpu: [
    ['the browser', (line) => !line.includes('--type=')],
    ['its GPU process, with the context,', (line) => line.includes('--type=gpu-process')],
  ],
  webgpu: [['the process with the driver', (line) => line.includes('--input-type=commonjs')]],
}

describe.each([
  ['gpu', 'Starting another browser'],
  ['webgpu', 'Starting another WebGPU process'],
])('on the %s engine', (engine, retrying) => {
  const BAKE = `bake land.json --size 4096x3000 --engine ${engine} -o`
  const needsEngine = sharedEngine(engine === 'webgpu' ? engine : undefined)
  let unbroken

  async function prepare(context, files) {
    await needsEngine(context)
    if (process.platform !== 'linux') lacking(context, 'Processes are found only on Linux.')
    const place = workplace({ 'land.json': LAND, ...files })
    unbroken ??= await place.run(`${BAKE} whole.f32`).then(() => place.read('whole.f32'))
    return place
  }

  slowTest.for(VICTIMS[engine])(
    '%s is killed, and the bake gives the same bytes',
    async ([, isVictim], context) => {
      const { run, read, files, path, temporary, leftovers } = await prepare(context)
      const running = run(`${BAKE} a.f32`)
      const hasBegun = () =>
        files().some((name) => name.endsWith('.part') && statSync(path(name)).size > 0)
      await expect.poll(hasBegun, { interval: 1, timeout: 60_000 }).toBe(true)
      // Held still, the command cannot finish before the blow lands.
      running.child.kill('SIGSTOP')
      const first = processesWith(temporary)
      const victims = first.filter((id) => isVictim(commandLineOf(id)))
      for (const id of victims) process.kill(Number(id), engine === 'gpu' ? 'SIGKILL' : 'SIGSEGV')
      running.child.kill('SIGCONT')
      expect(victims).not.toHaveLength(0)
      const { code, stderr } = await running
      expect([code, stderr]).toEqual([0, expect.stringContaining(retrying)])
      expect(read('a.f32').equals(unbroken)).toBe(true)
      const survivors = () => [...first.filter(commandLineOf), ...processesWith(temporary)]
      await expect.poll(survivors, { timeout: 10_000 }).toEqual([])
      expect(leftovers()).toEqual([])
    },
  )

  test('a shader that does not compile is not tried again', async (context) => {
    await needsEngine(context)
    const { run, files, leftovers } = workplace({
      'land.json': LAND,
      'fault.mjs': SPOILING_SHADERS,
    })
    const { code, stderr } = await run(`bake land.json --size 64 --engine ${engine} -o a.f32`, {
      NODE_OPTIONS: '--import ./fault.mjs',
    })
    expect(stderr).toMatch(/noiseloom: This device refused the shader.*spoiled.*Use --engine cpu/s)
    expect(stderr).not.toContain(retrying)
    expect([code, files().sort(), leftovers()]).toEqual([1, ['fault.mjs', 'land.json'], []])
  })

  slowTest('a command that is stopped leaves nothing', async (context) => {
    const { run, files, temporary, leftovers } = await prepare(context)
    const before = files()
    const running = run(`${BAKE} a.f32`)
    await expect
      .poll(() => running.output.stderr, { interval: 1, timeout: 60_000 })
      .toContain('Engine')
    running.child.kill('SIGTERM')
    expect((await running).code).toBe(143)
    await expect.poll(() => processesWith(temporary), { timeout: 10_000 }).toEqual([])
    expect([files(), leftovers()]).toEqual([before, []])
  })

  slowTest('a block of zeros is caught, and baked again', async (context) => {
    const { run, read } = await prepare(context, { 'fault.mjs': blanking((count) => count === 3) })
    const { stderr } = await run(`${BAKE} a.f32`, { NODE_OPTIONS: '--import ./fault.mjs' })
    expect(stderr).toMatch(new RegExp(`The driver gave 0 at .* ${retrying}`))
    expect(read('a.f32').equals(unbroken)).toBe(true)
  })

  slowTest(
    'a driver that is always wrong fails clearly, and the old file stays',
    async (context) => {
      const { run, read, leftovers } = await prepare(context, {
        'fault.mjs': blanking(() => true),
        'a.f32': 'old',
      })
      const { code, stderr } = await run(`bake land.json --size 64 --engine ${engine} -o a.f32`, {
        NODE_OPTIONS: '--import ./fault.mjs',
      })
      expect(stderr).toMatch(/failed 4 times. The driver gave 0 .* Use --engine cpu/)
      expect([code, `${read('a.f32')}`, leftovers()]).toEqual([1, 'old', []])
    },
  )
})

sampledTest.for([
  'bake land.json -o a.png --size 2048',
  'tiles land.json -o t --zoom 0 --tile-size 2048',
])('a disk that fills spoils nothing: %s', (line, context) => {
  if (process.platform === 'win32') lacking(context, 'It needs a POSIX shell.')
  const { path, read, files } = workplace({ 'land.json': LAND, 'a.png': 'old' })
  const command = [process.execPath, join(ROOT, 'dist/cli/main.js'), ...line.split(' ')]
  const { status, stderr } = spawnSync('sh', ['-c', 'ulimit -f 200; exec "$@"', 'sh', ...command], {
    cwd: path('.'),
    encoding: 'utf8',
  })
  expect(stderr).toMatch(/Cannot write \S+.png: the file would pass the size limit/)
  expect([
    status,
    `${read('a.png')}`,
    files(true).filter((name) => name.endsWith('.part')),
  ]).toEqual([1, 'old', []])
})

test('a folder that cannot be written is refused', async (context) => {
  // Not even root may write here.
  if (process.platform !== 'linux') lacking(context, 'It needs /sys.')
  const { code, stderr } = await workplace().run('bake island -o /sys/a.png')
  expect([code, stderr]).toEqual([
    2,
    expect.stringMatching(/^noiseloom: Cannot write .sys.a.png: .*Choose .*\n$/),
  ])
})

describe('values that are not finite', () => {
  const x = n.component(n.position())
  const pole = n.divide(1, n.subtract(x, 3), { name: 'pole' })
  const unused = n.divide(0, n.multiply(x, 0), { name: 'unused' })
  const GRAPHS = [
    [
      'divide "pole"',
      '(2, 0)',
      n.add(n.translate(n.abs(pole), { x: 1 }), n.select(0, unused, x, { lower: 9, upper: 10 })),
    ],
    [
      'power "root"',
      '(1.5, 0)',
      n.fbm(n.power(n.subtract(1, x), 0.5, { name: 'root' }), { octaves: 1 }),
    ],
  ]

  sampledTest.for(GRAPHS)('are traced to %s at %s', async ([node, point, field]) => {
    const { run, files } = workplace({ 'a.json': n.toJSON(field) })
    const { code, stderr } = await run('bake a.json -o a.png --size 8 --range 0,1')
    expect(stderr).toContain(`at ${point}. It begins in ${node}`)
    expect([code, files()]).toEqual([2, ['a.json']])
  })

  test.for(['png', 'r16', 'terrarium'])('never become a level in %s', (format) =>
    expect(
      createWriter(format, () => {}, { width: 1, height: 1 }).write(Float32Array.of(Number.NaN)),
    ).rejects.toThrow('A sample is NaN'),
  )
})

const nodesOf = (count, entry) => ({
  format: 1,
  nodes: Object.fromEntries(
    Array.from({ length: count }, (_, place) => [`n${place}`, entry(place)]),
  ),
  output: `n${count - 1}`,
})
const chain = (count, type, more) =>
  nodesOf(count, (place) =>
    place ? { type, source: `n${place - 1}`, ...more } : { type: 'simplex' },
  )

sampledTest.for([
  ['bytes', () => Buffer.alloc(2 ** 26 + 1, ' '), /64 MiB/],
  ['values', () => `[${'0,'.repeat(2e7)}]`, /over 500000 values/],
  ['nodes', () => nodesOf(50_001, () => ({ type: 'time' })), /limit is 50000/],
  ['links', () => chain(1002, 'abs'), /chain of over 1000/],
  ['brackets', () => '['.repeat(1e5), /nested too deeply/],
  ['octaves', () => chain(2, 'fbm', { octaves: 31 }), /from 1 to 30/],
  ['operations', () => chain(40, 'fbm', { octaves: 30 }), /limit is 1000000/],
])('too many %s are refused in a small heap', async ([, make, message]) => {
  const { code, stderr } = await workplace({ 'a.json': make() }).run('bake a.json -o a.png', {
    NODE_OPTIONS: '--max-old-space-size=200',
  })
  expect([code, stderr]).toEqual([2, expect.stringMatching(message)])
})

/** The command does as other commands do. */
import { renameSync, writeFileSync } from 'node:fs'
import * as n from 'noiseloom'
import { expect, onTestFinished, test, vi } from 'vitest'
import { processesWith, workplace } from '../support/command.js'
import { sampledTest, slowTest } from '../support/scope.js'

const LIBRARY = new URL('../../dist/index.js', import.meta.url)
const land = n.toJSON(n.fbm(n.perlin(), { octaves: 2 }))

slowTest('spaces separate a list too, in one word or in several', async () => {
  const { run, read } = workplace()
  const start = ['bake', 'hills', '--size', '16']
  await Promise.all([
    run([...start, '-o', 'a.png', '--bounds', '-1,0,4,5', '--range', '-2,2']),
    run([...start, '-o', 'b.png', '--bounds', '-1 0 4 5', '--range', '-2 2']),
    run([...start, '--bounds', '-1', '0', '4', '5', '--range', '-2', '2', '-o', 'c.png']),
  ])
  expect([read('b.png'), read('c.png')]).toEqual([read('a.png'), read('a.png')])
  expect(await run(['sample', 'hills', '--at', '-1.5 2', '0.3 1'])).toEqual(
    await run('sample hills --at -1.5,2 0.3,1'),
  )
})

slowTest('- is standard input and standard output', async () => {
  const { run, read, files } = workplace({ 'land.json': land })
  await run('bake land.json -o a.png --size 32')
  const { bytes } = await run('bake - -o - --size 32', {}, JSON.stringify(land))
  expect(bytes).toEqual(read('a.png'))
  expect((await run('bake - -o - --format f32', {}, bytes)).bytes.length).toBe(4 * 32 * 32)
  expect(
    (
      await run(
        'bake - -o - --format f32 --input-size 2x1',
        {},
        new Uint8Array(Float32Array.of(3, 4).buffer),
      )
    ).bytes.readFloatLE(4),
  ).toBe(4)
  expect(JSON.parse((await run('convert land.json')).stdout)).toEqual(land)
  expect((await run('bake land.json -o - --json')).code).toBe(2)
  expect(files()).toEqual(['a.png', 'land.json'])
})

test('export takes -o, and a missing folder is made', async () => {
  const { run, read } = workplace()
  await run('export hills -o build/shaders/hills.glsl')
  expect(`${read('build/shaders/hills.glsl')}`).toBe((await run('export hills')).stdout)
})

sampledTest.for([
  [{ 'a.mjs': 'const a = 1\n\nexport default (a +* 2)' }, /a.mjs: line 3: Unexpected token/],
  [{ 'a.mjs': "import './b.mjs'", 'b.mjs': '\nlet let' }, /a.mjs: in b.mjs, line 2: /],
  [
    { 'a.mjs': `import { perlin } from '${LIBRARY}'\nexport default perlin({ sede: 1 })` },
    /a.mjs: line 2: perlin has no option/,
  ],
])("a module's mistake has its line: %#", async ([given, message]) =>
  expect(await workplace(given).run('export a.mjs')).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(message),
  }),
)

slowTest.for([
  ['bake a.mjs -o a.f32 --size 1', ({ floats }) => `${floats('a.f32')}`],
  [
    'export a.mjs -o a.glsl',
    ({ read }) => /\+ (\d)\.0;\s*}\s*$/.exec(read('a.glsl'))[1],
    [1, 1, 2, 2],
  ],
  ['preview a.mjs --size 2', (_, { stderr }) => [...stderr.matchAll(/From (\d+)/g)].at(-1)[1]],
])(
  '%s --watch follows what a module imports and reads, past a mistake',
  async ([line, resultOf, wanted = [11, 11, 12, 22]]) => {
    const place = workplace({
      'a.mjs': `import { add } from '${LIBRARY}'
import { loadHeightmap } from '${new URL('node.js', LIBRARY)}'
import value from './b.mjs'
export default add(await loadHeightmap('a.r32', { width: 1 }), value)`,
      'b.mjs': 'export default 1',
      'a.r32': Float32Array.of(10),
    })
    const running = place.run(`${line} --watch`)
    onTestFinished(() => running.child.kill())
    let runs = 0
    async function after(name, content) {
      // As an editor saves.
      if (name) writeFileSync(place.path('new'), content)
      if (name) renameSync(place.path('new'), place.path(name))
      runs++
      await vi.waitFor(
        () => expect(running.output.stderr.split('Watching').length).toBe(runs + 1),
        30_000,
      )
      return resultOf(place, running.output)
    }
    const shown = [
      await after(),
      await after('b.mjs', 'export default *'),
      await after('b.mjs', 'export default 2'),
      await after('a.r32', Float32Array.of(20)),
    ]
    expect(shown.map(Number)).toEqual(wanted)
    expect(running.output.stderr).toContain('in b.mjs, line 1')
    running.child.kill()
    await running
    await vi.waitFor(() => expect(processesWith(place.path(''))).toEqual([]))
  },
)

/** Windows refuses to rename or remove a file that another program has open. A mocked file system does so here. */
import * as n from 'noiseloom'
import { expect, test } from 'vitest'
import { workplace } from '../support/command.js'
import { sampledTest, slowTest } from '../support/scope.js'
import { sharedEngine } from '../support/tools.js'

/** `rules` holds, for some functions of `fs`, the code of a test of their paths and of how often they have failed. */
function withLocks(rules, files = {}) {
  const place = workplace({
    'a.json': n.toJSON(n.simplex()),
    'locks.mjs': `
      import fs from 'node:fs'
      import { syncBuiltinESMExports } from 'node:module'
      for (const [name, isLocked] of Object.entries({ ${rules} })) {
        const real = fs[name]
        let failures = 0
        fs[name] = (...args) => {
          if (!isLocked(args.filter((arg) => typeof arg === 'string').join(' '), failures)) return real(...args)
          failures++
          throw Object.assign(new Error('EPERM: operation not permitted'), { code: 'EPERM' })
        }
      }
      syncBuiltinESMExports()`,
    ...files,
  })
  return {
    ...place,
    run: (line) => place.run(line, { NODE_OPTIONS: '--import ./locks.mjs' }),
    made: () => place.files(true).filter((name) => !['a.json', 'locks.mjs'].includes(name)),
  }
}

const BAKE = 'bake a.json --size 16 -o'

sampledTest.for([
  `${BAKE} a.png`,
  'tiles a.json -o t --zoom 0 --tile-size 16',
  'convert a.json -o b.json',
])('a scanner that soon lets go is waited for: %s', async (line) => {
  const { run, made } = withLocks('renameSync: (paths, failures) => failures < 3')
  expect(await run(line)).toMatchObject({ code: 0 })
  expect(made().filter((name) => /\.part|\.new/.test(name))).toEqual([])
})

slowTest('where a viewer holds the old file, the finished one is kept beside it', async () => {
  const files = { 'a.png': 'old', 'a.new.png': 'older' }
  const { run, read } = withLocks('renameSync: (paths) => /a\\.png/.test(paths)', files)
  const { code, stderr } = await run(`${BAKE} a.png`)
  expect(stderr).toMatch(/Cannot replace a.png: another program .* finished file is .*a.new2.png/)
  expect([code, `${read('a.png')}`, `${read('a.new.png')}`]).toEqual([1, 'old', 'older'])
  await run(`${BAKE} b.png`)
  expect(read('a.new2.png')).toEqual(read('b.png'))
})

slowTest(
  'one held file leaves the whole old set as it was, and the whole new one beside it',
  async () => {
    const old = { 'a.r16': 'old', 'a.r16.json': 'old' }
    const { run, read, made } = withLocks('renameSync: (paths) => /r16\\.json/.test(paths)', old)
    expect(await run(`${BAKE} a.r16`)).toMatchObject({ code: 1 })
    expect(made()).toEqual(['a.new.r16', 'a.r16', 'a.r16.json', 'a.r16.new.json'])
    expect(Object.keys(old).map((name) => `${read(name)}`)).toEqual(['old', 'old'])
    expect(read('a.new.r16')).toHaveLength(2 * 16 * 16)
  },
)

test('a file that cannot be renamed at all is still not deleted', async () => {
  const { run, made } = withLocks('renameSync: () => true')
  const { stderr } = await run(`${BAKE} a.f32`)
  expect(made()).toHaveLength(2)
  expect(made().some((name) => stderr.includes(name))).toBe(true)
})

const needsBrowser = sharedEngine()

slowTest.for([
  ['for good', '() => true', 1],
  ['until the end', '(paths, failures) => failures < 1', 0],
])('a profile that is locked %s costs no bake', async ([, rule, left], context) => {
  await needsBrowser(context)
  const { run, made, leftovers } = withLocks(`rmSync: ${rule}`)
  const { code, stderr } = await run(`${BAKE} a.png --engine gpu`)
  expect([code, made(), Math.min(leftovers().length, 1)]).toEqual([0, ['a.png'], left])
  expect(stderr).not.toContain('EPERM')
})

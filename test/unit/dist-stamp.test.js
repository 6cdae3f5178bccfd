import { spawnSync } from 'node:child_process'
import { mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { problemWithDist } from '../../scripts/dist-stamp.js'
import { ROOT, workplace } from '../support/command.js'

/** A small project whose build has begun. */
function project() {
  const settings = ['package.json', 'package-lock.json', 'tsconfig.json', 'vite.config.ts']
  const { path } = workplace(Object.fromEntries(settings.map((name) => [name, '{}'])))
  for (const folder of ['src', 'src/nodes', 'shaders', 'scripts', 'dist']) mkdirSync(path(folder))
  writeFileSync(path('src/nodes/a.ts'), 'one')
  const stamp = (command) =>
    spawnSync(process.execPath, [join(ROOT, 'scripts/dist-stamp.js'), command], { cwd: path('.') })
      .status
  stamp('begin')
  return { path, stamp, problem: () => problemWithDist(path('.')) }
}

test('dist is fresh after a whole build, and stale after any change to what the build reads', () => {
  const { path, stamp, problem } = project()
  expect([problem(), stamp('check')]).toEqual([expect.stringMatching(/missing/), 1])
  stamp('finish')
  writeFileSync(path('README.md'), 'The build does not read this.')
  expect([problem(), stamp('check')]).toEqual([undefined, 0])

  for (const [name, original] of [
    ['src/nodes/a.ts', 'one'],
    ['vite.config.ts', '{}'],
    ['shaders/new.glsl', undefined],
  ]) {
    writeFileSync(path(name), 'two')
    expect(problem(), name).toMatch(/stale/)
    if (original) writeFileSync(path(name), original)
    else rmSync(path(name))
    expect(problem(), name).toBeUndefined()
  }
  renameSync(path('src/nodes/a.ts'), path('src/nodes/b.ts'))
  expect(problem()).toMatch(/stale/)
})

test('an edit during the build leaves dist stale', () => {
  const { path, stamp, problem } = project()
  writeFileSync(path('src/nodes/a.ts'), 'two')
  stamp('finish')
  expect(problem()).toMatch(/stale/)
})

import { execFileSync, spawnSync } from 'node:child_process'
import { mkdirSync, readFileSync, symlinkSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { sampler, simplex } from 'noiseloom'
import { expect, test } from 'vitest'
import { ROOT, workplace } from '../support/command.js'
import { slowTest } from '../support/scope.js'

const { dependencies, exports, bin } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'))

const USE = `
import { sampler, simplex } from 'noiseloom'
import { bake } from 'noiseloom/node'
${Object.keys(exports)
  .filter((entry) => /^.(\/\w+)?$/.test(entry) && entry !== './three')
  .map((entry) => `import 'noiseloom${entry.slice(1)}'`)
  .join('\n')}
const { min }: { min: number } = await bake(simplex(), { width: 1, bounds: [0.5, 2, 1, 3], engine: 'reference' })
console.log(min, sampler(simplex())(0.5, 2))
`

slowTest('the packed files work, and have types, with only the declared dependencies', () => {
  const { path, files } = workplace({
    'use.mts': USE,
    'use.mjs': USE.replace(': { min: number }', ''),
  })
  const run = (program, ...args) =>
    execFileSync(program, args, { cwd: path('.'), encoding: 'utf8', stdio: 'pipe' })
  const listed = JSON.parse(run('npm', 'pack', ROOT, '--ignore-scripts', '--json'))
  expect(listed[0].files.map((file) => file.path)).not.toContain('dist/.stamp')
  run(join(ROOT, 'node_modules/.bin/publint'), '--strict', listed[0].filename)
  run(
    join(ROOT, 'node_modules/.bin/attw'),
    listed[0].filename,
    '--profile',
    'esm-only',
    '--no-definitely-typed',
  )
  const installed = path('node_modules/noiseloom')
  mkdirSync(installed, { recursive: true })
  run('tar', 'xf', listed[0].filename, '-C', installed, '--strip-components=1')
  for (const name of [...Object.keys(dependencies), '@types']) {
    mkdirSync(dirname(path(`node_modules/${name}`)), { recursive: true })
    symlinkSync(join(ROOT, 'node_modules', name), path(`node_modules/${name}`))
  }

  const value = sampler(simplex())(0.5, 2)
  expect(run(process.execPath, 'use.mjs')).toBe(`${Math.fround(value)} ${value}\n`)
  run(
    process.execPath,
    join(installed, bin.noiseloom),
    'bake',
    'island',
    '-o',
    'a.png',
    '--size',
    '32',
  )
  expect(files()).toContain('a.png')
  const flags = '--noEmit --strict --module nodenext --types node'.split(' ')
  expect(run(join(ROOT, 'node_modules/.bin/tsc'), ...flags, 'use.mts')).toBe('')

  // Only its own entry point needs this optional peer.
  symlinkSync(join(ROOT, 'node_modules/three'), path('node_modules/three'))
  const script = "console.log(typeof (await import('noiseloom/three')).toTSL)"
  expect(run(process.execPath, '--input-type=module', '-e', script)).toBe('function\n')
})

test.for([
  ['20.3.0', 1],
  ['20.19.0', 0],
  ['21.7.0', 1],
  ['22.11.0', 1],
  ['22.12.0', 0],
  ['24.0.0', 0],
])('the build says if Node %s is too old for Vite', ([version, status]) => {
  const { engines } = JSON.parse(readFileSync(join(ROOT, 'node_modules/vite/package.json'), 'utf8'))
  expect(engines.node).toBe('^20.19.0 || >=22.12.0')
  const pretend = `data:text/javascript,Object.defineProperty(process.versions, 'node', { value: '${version}' })`
  const script = join(ROOT, 'scripts/check-node.js')
  expect(spawnSync(process.execPath, ['--import', pretend, script]).status).toBe(status)
})

/** Runs every sample and command of the manual. */
import { execFile } from 'node:child_process'
import {
  chmodSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs'
import { delimiter, join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { promisify } from 'node:util'
import { fromJSON, sampler } from 'noiseloom'
import { expect, test } from 'vitest'
import { ROOT, workplace } from '../support/command.js'
import { bundle, openBrowser, openPage, WEBGPU_FLAGS } from '../support/page.js'
import { slowTest } from '../support/scope.js'
import { outside, shared, sharedEngine } from '../support/tools.js'

const browser = shared(openBrowser)
const withWebGpu = shared(() => openBrowser('swiftshader', WEBGPU_FLAGS))
const needsDawn = sharedEngine('webgpu')
const { scripts } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'))
const SAMPLES = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
].flatMap((page) =>
  [...readFileSync(join(ROOT, page), 'utf8').matchAll(/^```(\w*)\n(.*?)^```/gms)].map(
    ([, language, code], place) => ({ name: `${page} ${place + 1}`, language, code }),
  ),
)

/** Stand-ins for what a test cannot do for real: install itself, run itself, or own a cluster. */
const PROGRAMS = {
  noiseloom: `exec "${process.execPath}" "${ROOT}dist/cli/main.js" "$@"`,
  npx: 'exec "$@"',
  npm: `case $1 in start) ${scripts.start.replace('dist/', `${ROOT}dist/`)};; install|test) ;; run) echo " ${Object.keys(scripts).join(' ')} " | grep -q " $2 ";; *) exit 1;; esac`,
  sbatch:
    'last=$(echo $1 | cut -d- -f4); for id in $(seq 0 $last); do SLURM_ARRAY_TASK_ID=$id SLURM_ARRAY_TASK_COUNT=$((last + 1)) sh -ec "$3"; done',
}

function project(files) {
  const place = workplace(files)
  for (const folder of ['node_modules', 'bin']) mkdirSync(place.path(folder))
  symlinkSync(ROOT, place.path('node_modules/noiseloom'))
  symlinkSync(join(ROOT, 'node_modules/three'), place.path('node_modules/three'))
  for (const [name, script] of Object.entries(PROGRAMS)) {
    writeFileSync(place.path(`bin/${name}`), `#!/bin/sh -e\n${script}\n`)
    chmodSync(place.path(`bin/${name}`), 0o755)
  }
  const env = { ...process.env, PATH: place.path('bin') + delimiter + process.env.PATH }
  return {
    ...place,
    execute: (program, ...args) =>
      promisify(execFile)(program, args, { cwd: place.path('.'), env }),
  }
}

const [VALLEY, , BAKE_VALLEY] = SAMPLES.filter(({ name }) =>
  name.startsWith('docs/tutorial.md'),
).map(({ code }) => code)

const RUNNERS = {
  async python(code, context) {
    const { execute, path } = project({ 'valley.json': VALLEY, 'a.sh': BAKE_VALLEY, 'a.py': code })
    await execute('sh', '-e', 'a.sh')
    outside(
      context,
      'blender',
      ['-b', '--factory-startup', '--python-exit-code', '1', '-P', path('a.py')],
      { cwd: path('.') },
    )
  },
  json: (code) => expect(sampler(fromJSON(code))(0.3, 0.7)).toSatisfy(Number.isFinite),
  async sh(code, context) {
    if (code.includes('parallel ')) outside(context, 'parallel', ['--version'])
    if (code.includes('noiseloom check')) await browser(context)
    if (code.includes('--engine webgpu')) await needsDawn(context)
    await project({ 'a.sh': code, 'valley.json': VALLEY }).execute('sh', '-e', 'a.sh')
  },
  async js(code, context) {
    const [, entry] = /'noiseloom\/(gl|webgpu)'/.exec(code) ?? []
    if (!entry) {
      const { execute } = project({ 'a.mjs': code })
      if (code.includes("'dem.tif'") && !code.includes('bake('))
        await execute('noiseloom', ...'bake hills -o dem.tif --size 64'.split(' '))
      return execute(process.execPath, 'a.mjs')
    }
    const imports = /^import .*$/gm
    const { path } = project({
      'a.js': `${code.match(imports).join('\n')}
        document.body.append(document.createElement('canvas'))
        export const done = (async () => { ${code.replace(imports, '')} })()`,
    })
    const { page, problems } = await openPage(
      await (entry === 'gl' ? browser : withWebGpu)(context),
      await bundle(pathToFileURL(path('a.js'))),
    )
    await page.evaluate(() => globalThis.app.done)
    await page.evaluate(() => new Promise((done) => requestAnimationFrame(() => setTimeout(done))))
    await page.close()
    return expect(problems).toEqual([])
  },
}

// A block with no language is a diagram.
for (const { name, language, code } of SAMPLES.filter((sample) => sample.language)) {
  const declare = name.startsWith('README') ? test : slowTest
  declare(`${name} runs`, (context) => RUNNERS[language](code, context))
}

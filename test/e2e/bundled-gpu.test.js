/** A program is bundled into one file, away from our package. The GPU engines' processes must still get their code. */
import { execFileSync } from 'node:child_process'
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { build } from 'esbuild'
import { fbm, perlin } from 'noiseloom'
import { describe } from 'vitest'
import { planJob } from '#src/bake/plan/map.ts'
import { expectParity } from '../support/cases.js'
import { ROOT, workplace } from '../support/command.js'
import { slowTest } from '../support/scope.js'
import { sharedEngine } from '../support/tools.js'

const PROGRAM = `
import { fbm, perlin } from 'noiseloom'
import { bake } from 'noiseloom/node'

bake(fbm(perlin()), { width: 16, engine: process.argv[2] }).then(({ data }) => console.log(JSON.stringify([...data])))
`

/** These stay installed beside the bundle: they hold binaries, or call `require`. */
const INSTALLED = ['webgpu', '@sparticuz/chromium', 'puppeteer-core', 'ws']

describe.each(['gpu', 'webgpu'])('the %s engine', (engine) => {
  const needsEngine = sharedEngine(engine === 'webgpu' ? engine : undefined)

  slowTest.for([
    ['esm', 'program.mjs'],
    ['cjs', 'program.cjs'],
  ])('works in a minified %s bundle that keeps names', async ([format, name], context) => {
    await needsEngine(context)
    const { path } = workplace()
    const { outputFiles } = await build({
      stdin: { contents: PROGRAM, resolveDir: ROOT },
      bundle: true,
      platform: 'node',
      format,
      minify: true,
      keepNames: true,
      external: INSTALLED,
      logLevel: 'error',
      write: false,
    })
    writeFileSync(path(name), outputFiles[0].contents)
    for (const installed of INSTALLED) {
      const link = path(`node_modules/${installed}`)
      mkdirSync(dirname(link), { recursive: true })
      symlinkSync(join(ROOT, 'node_modules', installed), link, 'junction')
    }
    const printed = execFileSync(process.execPath, [name, engine], { cwd: path('.') })
    expectParity(planJob(fbm(perlin()), { width: 16 }), JSON.parse(printed))
  })
})

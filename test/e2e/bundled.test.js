/** A server is bundled into one file and moved away from `node_modules`. Its threads must still find their code. */
import { execFileSync } from 'node:child_process'
import { writeFileSync } from 'node:fs'
import { build } from 'esbuild'
import { expect } from 'vitest'
import { ROOT, workplace } from '../support/command.js'
import { sampledTest } from '../support/scope.js'

/** Each bake is large enough to use threads, and is compared with the same bake on the calling thread. */
const SERVER = `
import { readFileSync } from 'node:fs'
import { erosion, fbm, perlin, sampler } from 'noiseloom'
import { bake, createBaker } from 'noiseloom/node'

const land = fbm(perlin(), { octaves: 8 })
const bytesOf = async (baking) => Buffer.from((await baking).data.buffer)
const BAKES = {
  array: (threads) => bytesOf(bake(land, { width: 2048, engine: 'cpu', threads })),
  file: (threads) =>
    bake(land, { width: 2048, engine: 'cpu', output: 'a.png', threads }).then(() => readFileSync('a.png')),
  reference: (threads) => bytesOf(bake(land, { width: 400, engine: 'reference', threads })),
  baker: (threads) => bytesOf(createBaker({ threads }).bake(land, { width: 2048 })),
}

async function main() {
  let started = 0
  process.on('worker', () => started++)
  const results = {}
  // A bake takes over the idle threads of earlier ones, so each asks for one more.
  for (const [index, [name, run]] of Object.entries(BAKES).entries()) {
    started = 0
    const threaded = await run(index + 1)
    results[name] = started > 0 && threaded.equals(await run(0))
  }
  started = 0
  const eroded = erosion(land, { resolution: 192 })
  await createBaker({ threads: 1 }).prepare(eroded)
  results.erosion = started > 0 && Number.isFinite(sampler(eroded)(1, 1))
  console.log(JSON.stringify(results))
}
main()
`

sampledTest.for([
  ['esm', 'server.mjs'],
  ['cjs', 'server.cjs'],
])('threads work in a minified %s bundle that keeps names', async ([format, name]) => {
  const { path } = workplace()
  const { outputFiles } = await build({
    stdin: { contents: SERVER, resolveDir: ROOT },
    bundle: true,
    platform: 'node',
    format,
    minify: true,
    keepNames: true,
    // None of these is installed where the bundle runs, and the cpu engine needs none.
    external: ['@sparticuz/chromium', 'puppeteer-core', 'webgpu', 'ws'],
    logLevel: 'error',
    write: false,
  })
  writeFileSync(path(name), outputFiles[0].contents)
  const printed = execFileSync(process.execPath, [name], { cwd: path('.'), encoding: 'utf8' })
  expect(JSON.parse(printed)).toEqual({
    array: true,
    file: true,
    reference: true,
    baker: true,
    erosion: true,
  })
})

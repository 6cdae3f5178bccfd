/** What the compiler does depends on the graph alone, never on what else a page has imported. */
import { pathToFileURL } from 'node:url'
import { expect } from 'vitest'
import { ROOT, workplace } from '../support/command.js'
import { bundle, openBrowser, openPage, WEBGPU_FLAGS } from '../support/page.js'
import { sampledTest } from '../support/scope.js'
import { shared } from '../support/tools.js'

const DIST = `${ROOT}dist`

const browser = shared(() => openBrowser('swiftshader', WEBGPU_FLAGS))

/** Runs `source` as a minified bundle in a new page, and returns its shaders. */
async function shadersOf(context, source) {
  const { path } = workplace({ 'page.js': source })
  const script = await bundle(pathToFileURL(path('page.js')), { minify: true })
  const { page, call, problems } = await openPage(await browser(context), script)
  const shaders = await call('run')
  await page.close()
  expect(problems).toEqual([])
  return shaders
}

sampledTest.for([
  ['toTSL', 'three', 'withTsl'],
  ['toShader', 'index', 'withSnippets'],
  ['createRenderer', 'gl', 'withWebGl'],
  ['createRenderer', 'webgpu', 'withWebGpu'],
])(
  "only fbm, simplex and %s from %s give the whole library's shaders",
  async ([name, entry, use], context) => {
    const head = `import { ${use} } from '${ROOT}test/browser/few-imports.page.js'
      import { ${name} } from '${DIST}/${entry}.js'`
    const few = await shadersOf(
      context,
      `${head}
      import { fbm, simplex } from '${DIST}/index.js'
      export const run = () => ${use}({ fbm, simplex, ${name} })`,
    )
    const all = await shadersOf(
      context,
      `${head}
      import * as library from '${DIST}/index.js'
      export function run() {
        library.sampler(library.animate(library.perlin()))(1, 2)
        return ${use}({ ...library, ${name} })
      }`,
    )
    expect(few.filter((shader) => /simplex2/i.test(shader)).length).toBeGreaterThan(1)
    expect(few).toEqual(all)
  },
)

/** The builds for a page with no bundler. */
import { once } from 'node:events'
import { readFileSync } from 'node:fs'
import { createServer } from 'node:http'
import { join } from 'node:path'
import * as n from 'noiseloom'
import { expect } from 'vitest'
import { ROOT } from '../support/command.js'
import { openBrowser, WEBGPU_FLAGS, watch } from '../support/page.js'
import { sampledTest } from '../support/scope.js'
import { shared } from '../support/tools.js'

const browser = shared(() => openBrowser('swiftshader', WEBGPU_FLAGS))

const imports = Object.fromEntries(
  Object.entries({ three: 'module', 'three/webgpu': 'webgpu', 'three/tsl': 'tsl' }).map(
    ([name, file]) => [name, `/node_modules/three/build/three.${file}.js`],
  ),
)
const GRID = '{ width: 512, bounds: [0.3, 0.6, 4, 4] }'

sampledTest.for([
  ['noiseloom', `(await n.createBaker().bake(field, ${GRID})).data[0]`],
  ['noiseloom-gl', `(await n.createRenderer().bake(field, ${GRID})).data[0]`],
  ['noiseloom-webgpu', `(await (await n.createRenderer()).bake(field, ${GRID})).data[0]`],
  [
    'noiseloom-three',
    `n.applyTerrain(new (await import('three')).Mesh(), field).heightAt(0.3, 0.6)`,
  ],
])('%s.js works in one request', async ([name, use], context) => {
  const html = `<!doctype html><link rel="icon" href="data:,"><script type="importmap">${JSON.stringify({ imports })}</script>
    <script type="module">
      import * as n from '/dist/browser/${name}.js'
      const field = n.fbm(n.simplex())
      globalThis.value = ${use}
    </script>`
  const { browser: opened } = await browser(context)
  const requests = []
  const server = createServer(({ url }, response) => {
    requests.push(url)
    response.setHeader('content-type', url === '/' ? 'text/html' : 'text/javascript')
    response.end(url === '/' ? html : readFileSync(join(ROOT, url)))
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  const page = await opened.newPage()
  const problems = watch(page)
  await page.goto(`http://127.0.0.1:${server.address().port}/`)
  const value = await (await page.waitForFunction(() => globalThis.value))
    .jsonValue()
    .finally(() => server.close())
  await page.close()
  expect(value).toBeCloseTo(n.sampler(n.fbm(n.simplex()))(0.3, 0.6), 4)
  expect([problems, requests.filter((url) => url.startsWith('/dist'))]).toEqual([
    [],
    [`/dist/browser/${name}.js`],
  ])
})

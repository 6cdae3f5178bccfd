import { once } from 'node:events'
import { existsSync, readFileSync } from 'node:fs'
import { createServer } from 'node:http'
import { join } from 'node:path'
import { fbm, sampler, simplex } from 'noiseloom'
import { bakeTiles } from 'noiseloom/node'
import { expect, onTestFinished, test } from 'vitest'
import { ROOT, workplace } from '../support/command.js'
import { openBrowser, watch } from '../support/page.js'
import { shared } from '../support/tools.js'

const land = fbm(simplex({ seed: 5 }), { octaves: 4 })
const opened = shared(openBrowser)

async function elevationAt(center) {
  const source = { type: 'raster-dem', url: 'world/tiles.json' }
  const layers = [
    { id: 'shade', type: 'hillshade', source: 'shading', paint: { 'hillshade-exaggeration': 1 } },
  ]
  const style = {
    version: 8,
    sources: { heights: source, shading: source },
    layers,
    terrain: { source: 'heights' },
  }
  const map = new globalThis.maplibregl.Map({ container: document.body, style, center, zoom: 4 })
  await new Promise((done, fail) => {
    map.on('idle', done)
    map.on('error', ({ error }) => fail(error))
  })
  return map.queryTerrainElevation(center)
}

test.for(['terrain-rgb', 'terrarium'])(
  'MapLibre reports the elevation of %s tiles',
  async (encoding, context) => {
    const { browser } = await opened(context)
    const { path } = workplace({
      'index.html': '<body style="height: 500px"><script src="maplibre.js"></script>',
    })
    const missing = []
    const server = createServer(({ url }, response) => {
      const file =
        url === '/maplibre.js'
          ? join(ROOT, 'node_modules/maplibre-gl/dist/maplibre-gl.js')
          : path(url)
      if (url.endsWith('.png') && !existsSync(file)) missing.push(url)
      response.end(existsSync(file) ? readFileSync(file) : '')
    })
    onTestFinished(() => server.close())
    await once(server.listen(0, '127.0.0.1'), 'listening')
    const origin = `http://127.0.0.1:${server.address().port}`
    await bakeTiles(land, {
      output: path('world'),
      baseUrl: `${origin}/world`,
      zoom: [0, 4],
      region: [2.25, 1.5, 2.75, 1.9],
      scale: 3000,
      encoding,
    })
    const page = await browser.newPage()
    const problems = watch(page)
    await page.goto(`${origin}/index.html`)
    // The Web Mercator square is the bounds, and this is its point (2.5, 1.75).
    const latitude = (Math.atan(Math.sinh(Math.PI / 8)) * 180) / Math.PI
    const found = await page.evaluate(elevationAt, [45, latitude])
    if (process.env.SCREENSHOT) await page.screenshot({ path: process.env.SCREENSHOT })
    expect(found).toBeCloseTo(3000 * sampler(land)(2.5, 1.75), 0)
    expect([problems, missing]).toEqual([[], []])
  },
)

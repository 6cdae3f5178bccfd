import { once } from 'node:events'
import { existsSync, readFileSync } from 'node:fs'
import { createServer } from 'node:http'
import { join } from 'node:path'
import { fbm, project, sampler, simplex } from 'noiseloom'
import { bakeTiles } from 'noiseloom/node'
import { expect, onTestFinished } from 'vitest'
import { ROOT, workplace } from '../support/command.js'
import { openBrowser, watch } from '../support/page.js'
import { slowTest } from '../support/scope.js'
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

slowTest.for(['terrain-rgb', 'terrarium'])(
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

async function elevationsIn(url, places, projection) {
  const { maplibregl, pmtiles } = globalThis
  maplibregl.addProtocol('pmtiles', new pmtiles.Protocol().tile)
  const source = {
    type: 'raster-dem',
    url: `pmtiles://${url}`,
    tileSize: 256,
    encoding: 'terrarium',
  }
  const style = {
    version: 8,
    projection: { type: projection },
    sources: { heights: source, shading: source },
    layers: [
      { id: 'ground', type: 'background', paint: { 'background-color': '#cba' } },
      { id: 'shade', type: 'hillshade', source: 'shading', paint: { 'hillshade-exaggeration': 1 } },
    ],
    terrain: { source: 'heights' },
  }
  const map = new maplibregl.Map({ container: document.body, style })
  const found = []
  for (const center of places) {
    map.jumpTo({ center, zoom: 4 })
    await new Promise((done, fail) =>
      map.once('idle', done).on('error', ({ error }) => fail(error)),
    )
    found.push(map.queryTerrainElevation(center))
  }
  await map.jumpTo({ zoom: 1 }).once('idle')
  return found
}

slowTest.for(['mercator', 'globe'])(
  'MapLibre finds a planet in PMTiles at its latitudes, as a %s',
  async (projection, context) => {
    const { browser } = await opened(context)
    const { path } = workplace({
      'index.html':
        '<body style="height: 400px; width: 400px"><script src="maplibre.js"></script><script src="pmtiles.js"></script>',
    })
    const planet = fbm(simplex({ seed: 5 }), { octaves: 2 })
    await bakeTiles(planet, {
      output: path('a.pmtiles'),
      surface: 'mercator',
      zoom: [0, 3],
      scale: 3000,
      encoding: 'terrarium',
    })
    const scripts = {
      '/maplibre.js': 'maplibre-gl/dist/maplibre-gl.js',
      '/pmtiles.js': 'pmtiles/dist/pmtiles.js',
    }
    const server = createServer(({ url, headers }, response) => {
      const file = scripts[url] ? join(ROOT, 'node_modules', scripts[url]) : path(url)
      const [from, to] = headers.range?.match(/\d+/g).map(Number) ?? [0, Infinity]
      response.statusCode = headers.range ? 206 : 200
      response.end(existsSync(file) ? readFileSync(file).subarray(from, to + 1) : '')
    })
    onTestFinished(() => server.close())
    await once(server.listen(0, '127.0.0.1'), 'listening')
    const origin = `http://127.0.0.1:${server.address().port}`
    const page = await browser.newPage()
    onTestFinished(() => page.close())
    const problems = watch(page)
    await page.goto(`${origin}/index.html`)
    const places = [
      [179.5, -33.3],
      [-71.2, 78.9],
      [12.3, 45],
    ]
    const found = await page.evaluate(elevationsIn, `${origin}/a.pmtiles`, places, projection)
    if (process.env.SCREENSHOT) await page.screenshot({ path: process.env.SCREENSHOT })
    expect(found).toEqual(
      places.map((place) => expect.closeTo(3000 * sampler(project(planet))(...place), 0)),
    )
    expect(problems).toEqual([])
  },
)

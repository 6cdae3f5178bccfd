/** Deep zooms of curved surfaces. Parity measures against the whole range, so these measure against the local relief. */
import * as n from 'noiseloom'
import { describe, expect, test } from 'vitest'
import { planTiles } from '#src/bake/tiles/tile-grid.ts'
import { bendsOf } from '#src/nodes/transforms/surfaces/points.ts'
import { slowTest } from '../support/scope.js'
import { randomFrom } from '../support/statistics.js'
import { collect, GPUS, sharedEngine, sharedPage } from '../support/tools.js'

const land = n.fbm(n.simplex(), { octaves: 23 })
const [ZOOM, LAST, SIDE] = [17, 2 ** 17 - 1, 256]

const PLACES = [
  { name: 'a plane', x: 91003, y: 40001 },
  { name: "a cube's face", surface: 'cube', x: 91003, y: 40001 },
  { name: "a cube's corner", surface: 'cube', face: 5, x: LAST, y: LAST },
  { name: "a cube's pole", surface: 'cube', face: 2, x: 2 ** 16, y: 2 ** 16 },
  { name: 'a sphere', surface: 'sphere', x: 91003, y: 40001 },
  { name: "a sphere's pole", surface: 'sphere', x: 91003, y: 0 },
  { name: "a sphere's date line", surface: 'sphere', x: LAST, y: 70001 },
  { name: 'a cylinder', surface: 'cylinder', x: 0, y: 40001 },
  { name: 'mercator', surface: 'mercator', x: 91003, y: 40001 },
  { name: "mercator's corner", surface: 'mercator', x: LAST, y: 0 },
]

const jobAt = ({ surface, face = 0, x, y }) =>
  planTiles(land, { surface }).planFor({ face, zoom: ZOOM, x, y, count: 1 }).lead.faces[0]

/** The RMS error of the step between neighbours, over the RMS step. `data` has `side` samples each way. */
function stepError({ field, grid, settings }, data, side = SIDE) {
  const sample = n.sampler(field, settings)
  const at = (i, j) =>
    sample(grid.x0 + (grid.first[0] + i) * grid.stepX, grid.y0 + (grid.first[1] + j) * grid.stepY)
  let [errors, steps] = [0, 0]
  for (let count = 0; count < 600; count++) {
    const [i, j] = [(count * 37) % (side - 1), (count * 101 + (count >> 5)) % (side - 1)]
    const [di, dj] = [count % 2, 1 - (count % 2)]
    const step = at(i + di, j + dj) - at(i, j)
    errors += (data[(j + dj) * side + i + di] - data[j * side + i] - step) ** 2
    steps += step ** 2
  }
  const error = Math.sqrt(errors / steps)
  if (process.env.FIGURES) console.log(`${expect.getState().currentTestName}: ${error.toFixed(3)}`)
  return error
}

describe.each(['cpu', ...GPUS])('%s', (name) => {
  const engine = sharedEngine(name)
  const placeTest = name === 'cpu' ? test : slowTest
  placeTest.for(PLACES)('$name', async (place, context) => {
    const job = jobAt(place)
    expect(
      stepError(job, await collect((await engine(context)).bands(job), job.grid)),
    ).toBeLessThan(0.3)
  })
})

const cpu = sharedEngine('cpu')
const page = sharedPage(new URL('targets.page.js', import.meta.url))

describe.each(['live', 'precise glsl300', 'glsl300'])('%s', (way) => {
  // These do not fade, so they get the octaves that a tile shows.
  const shown = n.fbm(n.simplex(), { octaves: 22 })
  slowTest.for(way === 'glsl300' ? PLACES.slice(1, 2) : PLACES)('$name', async (place, context) => {
    const { grid, field } = planTiles(shown, { surface: place.surface }).planFor({
      face: 0,
      zoom: ZOOM,
      count: 1,
      ...place,
    }).lead.faces[0]
    const [x0, y0] = [grid.x0 + grid.first[0] * grid.stepX, grid.y0 + grid.first[1] * grid.stepY]
    const bounds = [x0, y0, x0 + 64 * grid.stepX, y0 + 64 * grid.stepY]
    const data = await (await page(context)).call('run', way, n.toJSON(field), {
      bounds,
      size: 64,
      time: 0,
    })
    // A plain snippet has no anchor, and shows that the measure can fail.
    expect(stepError({ field, grid }, data, 64) < 0.3).toBe(way !== 'glsl300')
  })
})

test('the slope of a projected field is anchored too', async (context) => {
  const field = n.component(n.gradient(n.project(land), { withValue: true }), {
    axis: 'z',
  })
  const job = planTiles(field, { bounds: [-180, 90, 180, -90] }).planFor({
    face: 0,
    zoom: ZOOM,
    x: 91003,
    y: 40001,
    count: 1,
  }).lead.faces[0]
  expect(stepError(job, await collect((await cpu(context)).bands(job), job.grid))).toBeLessThan(0.3)
})

test.for(['sphere', 'mercator', 'cylinder', 'px'])(
  '%s bends no more than it declares',
  (surface) => {
    const point = n.sampler(n.project(n.position(), { surface, radius: 3 }))
    const [span, random] = [surface === 'px' ? 1.5 : 180, randomFrom(3)]
    const step = span / 100
    const greatest = [0, 0, 0, 0]
    for (let trial = 0; trial < 3000; trial++) {
      const [x, y, angle] = [span * (2 * random() - 1), span * (2 * random() - 1), 7 * random()]
      let values = [0, 1, 2, 3, 4].map((at) =>
        point(x + at * step * Math.cos(angle), y + at * step * Math.sin(angle)),
      )
      for (const order of greatest.keys()) {
        values = values
          .slice(1)
          .map((next, at) => next.map((part, axis) => (part - values[at][axis]) / step))
        greatest[order] = Math.max(greatest[order], ...values[0].map(Math.abs))
      }
    }
    for (const [order, bend] of bendsOf(surface, 3).entries())
      expect(greatest[order] / bend).toSatisfy((share) => share > 0.4 && share <= 1)
  },
)

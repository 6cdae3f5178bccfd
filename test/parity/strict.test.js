/** Baking and drawing, on a device with the least limits that WebGL 2 allows. */
import * as n from 'noiseloom'
import { describe, expect, test } from 'vitest'
import { planJob } from '#src/bake/plan/map.ts'
import { PRESETS } from '#src/presets/index.ts'
import {
  asScalar,
  casesOn,
  EVERYWHERE,
  expectParity,
  expectTrials,
  HOME,
} from '../support/cases.js'
import { slowTest } from '../support/scope.js'
import { sharedPage } from '../support/tools.js'
import { fortyTables, ripples } from './resources.js'

const SIZE = 32
const page = sharedPage(new URL('strict.page.js', import.meta.url), process.env.DRIVER)
const sum = (count, make) =>
  Array.from({ length: count }, (_, index) => make(index)).reduce((a, b) => n.add(a, b))

test('the strict device refuses what it should', async (context) => {
  const { page: tab } = await page(context)
  const drawing = tab.evaluate(() =>
    globalThis.app.plainShader(
      '#version 300 es\nuniform highp vec4 rows[225]; out highp vec4 color; void main() { color = rows[int(gl_FragCoord.x)]; }',
    )(1),
  )
  await expect(drawing).rejects.toThrow('225 uniform vectors')
})

describe.each([
  ['strict bake', 'webgl2'],
  ['strict live', 'live'],
])('%s', (backEnd, way) => {
  async function run(context, field, trial) {
    const { call, problems } = await page(context)
    const data = await call('run', way, n.toJSON(field), { size: SIZE, ...trial })
    expect(problems.splice(0)).toEqual([])
    return data
  }
  async function expectRight(context, field, bounds, size = SIZE) {
    const job = planJob(field, { width: size, bounds })
    expectParity(job, await run(context, field, { bounds, size, time: 0 }))
  }

  test.for(casesOn(backEnd))('$name', ({ field }, context) =>
    expectTrials(field, [EVERYWHERE[2]], SIZE, (job, trial) => run(context, job.field, trial)),
  )

  slowTest.for([...PRESETS])('the preset %s', ([, { build, bounds = HOME }], context) => {
    // A live draw is exact while its cells span a pixel, so this is the middle of a picture of 1024².
    const middle = bounds.map((edge, at) => edge + (bounds[(at + 2) % 4] - edge) * (7 / 16))
    return expectRight(context, asScalar(build()), middle, 128)
  })

  slowTest('a table that is too long for the uniforms', (context) =>
    expectRight(
      context,
      sum(5, (seed) =>
        n.fbm(n.simplex({ seed }), { octaves: 30, lacunarity: 1.01, persistence: 1 }),
      ),
      HOME,
    ),
  )

  slowTest('forty images and lists', (context) =>
    expectRight(context, fortyTables(), [0.01, 0.02, 1, 1]),
  )

  slowTest('more large images than there are samplers', (context) =>
    expectRight(
      context,
      sum(18, (turn) => n.heightmap({ pixels: ripples(257, Uint8Array, turn) })),
      [0.3, 0.2, 20, 20],
    ),
  )
})

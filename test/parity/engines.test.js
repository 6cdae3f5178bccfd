import { abs, fbm, glslNoise, param, perlin, simplex, vector } from 'noiseloom'
import { describe, expect, test } from 'vitest'
import { planJob } from '../../dist/bake/job.js'
import { measureParity, trialsOver } from '../../dist/node/parity.js'
import { catalogue } from '../../dist/nodes/catalogue.js'
import { PRESETS } from '../../dist/presets/index.js'
import { asScalar, CASES, expectParity, HOME, ONE_OF_EACH } from '../support/cases.js'
import { collect, DRIVERS, firstDifference, sharedEngine } from '../support/tools.js'

const SIZE = 36

test('every node type has an example', () => {
  for (const type of catalogue().values()) expect(type.examples, type.name).not.toHaveLength(0)
})

describe.each([...DRIVERS, 'cpu'])('%s', (driver) => {
  const engine = sharedEngine(driver)
  async function run(context, field, options, tuning) {
    const job = planJob(field, options)
    const bands = (await engine(context)).bands(job, undefined, tuning)
    return [job, await collect(bands, job.grid)]
  }

  test.for(driver === 'swiftshader' ? ONE_OF_EACH : CASES)('$name', async ({ field }, context) => {
    for (const { name, bounds, time } of trialsOver(HOME, SIZE)) {
      expectParity(...(await run(context, field, { width: SIZE, bounds, time })), name)
    }
  })

  test.for([...PRESETS])('the preset %s', async ([, { build, bounds }], context) => {
    expectParity(...(await run(context, asScalar(build()), { width: 64, bounds })))
  })

  test('23 octaves at zoom 17', async (context) => {
    const side = 4 / 2 ** 17
    const bounds = [2.7, 1.3, 2.7 + side, 1.3 + side]
    expectParity(...(await run(context, fbm(simplex(), { octaves: 23 }), { width: 256, bounds })))
  })

  test.for([2, 3, 4])('a vector of %i components is interleaved', async (channels, context) => {
    const parts = [0, 1, 2, 3].slice(0, channels).map((seed) => perlin({ seed }))
    const options = { width: 1030, height: 9 }
    const job = planJob(vector(...parts), options)
    const data = await collect(
      (await engine(context)).bands(job, undefined, { blockSamples: 2000 }),
      job.grid,
    )
    for (const [channel, part] of parts.entries())
      expectParity(
        planJob(part, options),
        data.filter((_, place) => place % channels === channel),
      )
  })

  test('octaves fading out', async (context) => {
    const field = fbm(abs(simplex()), { octaves: 12 })
    expectParity(...(await run(context, field, { width: 100, fade: true })))
  })

  test('samples that each span many cells', async (context) => {
    const bounds = [0, 0, 30011.7, 20003.3]
    expectParity(...(await run(context, fbm(perlin()), { width: 150, height: 70, bounds })))
  })

  test('params reach seeds, octaves and frequencies', async (context) => {
    const source = simplex({ seed: param('seed') })
    const field = fbm(source, { octaves: param('n', 2), frequency: param('f', 1) })
    const params = { seed: 4000000001, n: 4.5, f: 1.3 }
    expectParity(...(await run(context, field, { width: SIZE, params })))
  })

  test.for([
    [1, 1],
    [4097, 3],
    [3, 4097],
    [1009, 1009],
    [70001, 2],
  ])('a map of %i×%i', async ([width, height], context) => {
    const bounds = [-1, -1, width / 256, height / 256]
    expectParity(...(await run(context, perlin({ seed: 3 }), { width, height, bounds })))
  })

  test.for([
    ['far-apart anchors', [-3.3, 1e6, 2.1, 1e6 + 4]],
    ['close anchors', [0, 0, 5000.3, 4000.7]],
  ])('blocks and transport change no bit, with %s', async ([, bounds], context) => {
    const field = fbm(simplex(), { octaves: 3 })
    const options = { width: 1301, height: 19, bounds }
    const [job, whole] = await run(context, field, options)
    expectParity(job, whole)
    for (const tuning of [{ blockSamples: 1500 }, { blockSamples: 16000 }, { useRing: false }]) {
      const [, cut] = await run(context, field, options, tuning)
      expect(firstDifference(whole, cut), JSON.stringify(tuning)).toBeUndefined()
    }
  })

  test.skipIf(driver === 'cpu')('samples leave the browser by the ring', async (context) => {
    expect((await engine(context)).hasRing).toBe(true)
  })

  test('the measure notices one wrong sample', async (context) => {
    const [job, data] = await run(context, glslNoise(), { width: SIZE })
    data[777] += 2 ** -14
    expect(measureParity(job, data).passed).toBe(false)
  })
})

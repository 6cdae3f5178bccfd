import { abs, fbm, param, perlin, sampler, simplex, vector } from 'noiseloom'
import { describe, expect, test } from 'vitest'
import { planJob } from '#src/bake/plan/map.ts'
import { measureParity, TOLERANCE, trialsOver } from '#src/engines/parity.ts'
import { spacingOf } from '#src/jobs/anchor-spacing.ts'
import { catalogue } from '#src/nodes/catalogue.ts'
import { PRESETS } from '#src/presets/index.ts'
import { asScalar, CASES, casesOn, expectParity, expectTrials, HOME } from '../support/cases.js'
import { sampledTest, slowTest } from '../support/scope.js'
import { collect, firstDifference, GPUS, openSimd, shared, sharedEngine } from '../support/tools.js'

const SIZE = 36

test('every node type has an example', () => {
  for (const type of catalogue().values()) expect(type.examples, type.name).not.toHaveLength(0)
})

describe.each([...GPUS, 'cpu'])('%s', (driver) => {
  const engine = driver === 'cpu' ? shared(async () => openSimd()) : sharedEngine(driver)
  const slowOnGpu = driver === 'cpu' ? test : slowTest
  const bake = async (context, job, tuning) =>
    collect((await engine(context)).bands(job, undefined, tuning), job.grid)
  async function run(context, field, options) {
    const job = planJob(field, options)
    return [job, await bake(context, job)]
  }

  test.for(driver === 'cpu' ? CASES : casesOn(driver))('$name', ({ field }, context) =>
    expectTrials(field, trialsOver(HOME, SIZE), SIZE, (job) => bake(context, job)),
  )

  slowTest.for([...PRESETS])('the preset %s', async ([, { build, bounds }], context) => {
    expectParity(...(await run(context, asScalar(build()), { width: 64, bounds })))
  })

  slowOnGpu('23 octaves at zoom 17', async (context) => {
    const side = 4 / 2 ** 17
    const bounds = [2.7, 1.3, 2.7 + side, 1.3 + side]
    const view = (persistence) =>
      run(context, fbm(simplex(), { octaves: 23, persistence }), { width: 256, bounds })
    // The last octaves are fainter than float32's rounding of the first, so only the range can judge these.
    expect(measureParity(...(await view(0.5))).meetsRange).toBe(true)
    // Here they are strong enough for a mistake in them to show.
    expectParity(...(await view(0.9)))
  })

  sampledTest.for([2, 3, 4])(
    'a vector of %i components is interleaved',
    async (channels, context) => {
      const parts = [0, 1, 2, 3].slice(0, channels).map((seed) => perlin({ seed }))
      const options = { width: 1030, height: 9 }
      const data = await bake(context, planJob(vector(...parts), options), { blockSamples: 2000 })
      for (const [channel, part] of parts.entries())
        expectParity(
          planJob(part, options),
          data.filter((_, place) => place % channels === channel),
        )
    },
  )

  slowOnGpu('octaves fading out', async (context) => {
    const field = fbm(abs(simplex()), { octaves: 12 })
    expectParity(...(await run(context, field, { width: 100, fade: true })))
  })

  slowOnGpu('samples that each span many cells', async (context) => {
    const bounds = [0, 0, 30011.7, 20003.3]
    expectParity(...(await run(context, fbm(perlin()), { width: 150, height: 70, bounds })))
  })

  test('params reach seeds, octaves and frequencies', async (context) => {
    const source = simplex({ seed: param('seed') })
    const field = fbm(source, { octaves: param('n', 2), frequency: param('f', 1) })
    const params = { seed: 4000000001, n: 4.5, f: 1.3 }
    expectParity(...(await run(context, field, { width: SIZE, params })))
  })

  test('a map of one sample', async (context) => {
    const [, data] = await run(context, perlin(), { width: 1, bounds: [0.3, 0.6, 1, 1] })
    expect(Math.abs(data[0] - sampler(perlin())(0.3, 0.6))).toBeLessThan(TOLERANCE)
  })

  slowOnGpu.for([
    [4097, 3],
    [3, 4097],
    [1009, 1009],
    [70001, 2],
  ])('a map of %i×%i', async ([width, height], context) => {
    const bounds = [-1, -1, width / 256, height / 256]
    expectParity(...(await run(context, perlin({ seed: 3 }), { width, height, bounds })))
  })

  describe.each([
    ['far-apart anchors', [-3.3, 1e6, 2.1, 1e6 + 4], (spacing) => spacing >= 64],
    ['close anchors', [0, 0, 5000.3, 4000.7], (spacing) => spacing < 8],
  ])('with %s', (_, bounds, isAsNamed) => {
    const job = planJob(fbm(simplex(), { octaves: 3 }), { width: 1301, height: 19, bounds })
    const spacing = spacingOf(job)

    slowTest('a part of a map has the bits of the whole', async (context) => {
      expect(spacing).toSatisfy(isAsNamed)
      const whole = await bake(context, job)
      expectParity(job, whole)
      for (const [left, top, width, height] of [
        [0, 0, 130, 5],
        [100, 4, 1001, 15],
        [1020, 12, 281, 3],
      ]) {
        const grid = { ...job.grid, first: [left, top], width, height }
        const part = await bake(context, { ...job, grid, spacing })
        const wanted = part.map(
          (_, place) => whole[(top + Math.floor(place / width)) * 1301 + left + (place % width)],
        )
        expect(firstDifference(wanted, part), `from ${grid.first}`).toBeUndefined()
      }
    })

    if (driver !== 'cpu')
      slowTest('blocks and transport change no bit', async (context) => {
        const whole = await bake(context, job)
        for (const tuning of [
          { blockSamples: 1500 },
          { blockSamples: 16000 },
          { useRing: false },
        ]) {
          const cut = await bake(context, job, tuning)
          expect(firstDifference(whole, cut), JSON.stringify(tuning)).toBeUndefined()
        }
      })
  })

  if (driver !== 'cpu')
    test('samples leave its process by the ring', async (context) => {
      expect((await engine(context)).hasRing).toBe(true)
    })
})

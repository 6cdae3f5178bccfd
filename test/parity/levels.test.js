/** For a 16-bit file, a GPU may send levels in place of floats. The file and the report must not show it. */
import * as n from 'noiseloom'
import { describe, expect, test } from 'vitest'
import { planBake } from '#src/bake/plan.ts'
import { Recorder } from '#src/bake/recorder.ts'
import { runPlan } from '#src/bake/run.ts'
import { digesting } from '#src/engines/digesting.ts'
import { quantiserOf } from '#src/engines/levels.ts'
import { recovering } from '#src/engines/recovering.ts'
import { levelsOver } from '#src/formats/writer.ts'
import { sha256 } from '#src/platform/sha256.ts'
import { slowTest } from '../support/scope.js'
import { GPUS, sharedEngine } from '../support/tools.js'

const y = n.component(n.position(), { axis: 'y' })
const land = n.fbm(n.perlin(), { octaves: 3 })

test.for([
  [-1, 1],
  [-0.3, 1.02],
  [700, 800.5],
])('over %j, each threshold is the least float of the next level', (range) => {
  const levelOf = levelsOver(range, 65535)
  const thresholds = quantiserOf(range).thresholds.data.subarray(0, -1)
  const bits = new Int32Array(thresholds.slice().buffer)
  const below = new Float32Array(bits.map((word) => word - Math.sign(word)).buffer)
  const isWrong = (least, level) => levelOf(least) !== level + 1 || levelOf(below[level]) !== level
  expect(thresholds.findIndex(isWrong)).toBe(-1)
})

describe.each(GPUS)('%s', (name) => {
  const opened = sharedEngine(name)

  /** Gives the file, the report, and for each band whether it came as levels. */
  async function bake(context, field, options, tuning) {
    const gpu = await opened(context)
    const [parts, asLevels] = [[], []]
    async function* bands(job, signal) {
      for await (const band of gpu.bands(job, signal, tuning)) {
        asLevels.push(!!band.rounding)
        yield band
      }
    }
    const engine = digesting(
      recovering({ renderer: '', bands, close() {} }, () => expect.fail('It failed.')),
    )
    const plan = planBake(field, { output: 'a.png', width: 333, height: 70, ...options })
    const file = { write: (bytes) => parts.push(Buffer.from(bytes)), close() {} }
    const recorder = new Recorder(plan, plan.outputs[0], { open: () => file, sha256 })
    const [report] = await runPlan(plan, engine, new Map([[plan.outputs[0].name, recorder]]), {})
    return { result: { sha: sha256(Buffer.concat(parts)), report }, asLevels }
  }

  async function expectSame(context, field, options, tuning) {
    const floats = await bake(context, field, options, { useLevels: false })
    const levels = await bake(context, field, options, { useLevels: true, ...tuning })
    expect(levels.result).toEqual(floats.result)
    return [...new Set(levels.asLevels)]
  }

  test('a PNG has the same bytes and the same extremes', async (context) =>
    expect(await expectSame(context, land)).toEqual([true]))

  slowTest.for([
    ['in small blocks', land, { output: 'a.r16' }, { blockSamples: 300 }],
    ['without the ring', land, { width: 1, height: 5 }, { useRing: false }],
    ['wider than a block', land, { width: 20001, height: 5, bounds: [0, 0, 80, 1] }],
    ['with a large graph', n.preset('island'), {}],
    ['in a range far too wide, with the same notes', land, { range: [-900, 900] }],
    ['in a range that leaves out zero', n.add(land, 5), {}],
  ])('so has one %s', async ([, field, options, tuning], context) =>
    expect(await expectSame(context, field, options, tuning)).toEqual([true]),
  )

  test('from the first sample that is clipped, floats come', async (context) => {
    const options = { range: [-1, 3], bounds: [0, 0, 4, 4] }
    expect(await expectSame(context, n.add(land, y), options, { blockSamples: 3000 })).toEqual([
      true,
      false,
    ])
  })

  slowTest.for([
    { histogram: true },
    { depth: 8 },
    { output: 'a.f32' },
    { range: [-1, 1], preview: 'b.png' },
  ])('with %j, floats are needed', async (options, context) =>
    expect(await expectSame(context, land, options)).toEqual([false]),
  )

  slowTest('a sample that is not finite is not hidden in a level', async (context) => {
    const { maps } = planBake(n.power(n.subtract(2, y), 0.5), {
      output: 'a.png',
      width: 64,
      range: [0, 2],
    })
    const job = { ...maps[0].jobs[0], digests: [{ onlyLevels: [0, 2] }] }
    const found = []
    for await (const { data } of (await opened(context)).bands(job, undefined, { useLevels: true }))
      found.push(...data)
    expect(found.at(-1)).toBeNaN()
  })
})

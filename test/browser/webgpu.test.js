/** `noiseloom/webgpu` in a page. */
import * as n from 'noiseloom'
import { describe, expect, test } from 'vitest'
import { planJob } from '#src/bake/plan/map.ts'
import {
  casesOn,
  EVERYWHERE,
  expectParity,
  expectTrials,
  SNIPPET_SIZE as SIZE,
} from '../support/cases.js'
import { expectAnswers, expectSteepMiddle } from '../support/expect-answers.js'
import { bundle, openBrowser, openPage, WEBGPU_FLAGS } from '../support/page.js'
import { slowTest } from '../support/scope.js'
import { shared } from '../support/tools.js'

const script = await bundle(new URL('webgpu.page.js', import.meta.url))
const page = shared(async () => {
  const browser = await openBrowser('swiftshader', WEBGPU_FLAGS)
  const headers = { 'content-security-policy': "script-src 'self'" }
  return { ...(await openPage(browser, script, headers)), close: browser.close }
})

async function run(context, ...args) {
  const { call, problems } = await page(context)
  const result = await call(...args)
  expect(problems.splice(0)).toEqual([])
  return result
}

const land = n.fbm(n.perlin(), { octaves: 3 })

describe('drawn', () => {
  test.for(casesOn('webgpu live'))('$name', ({ field }, context) =>
    expectTrials(field, [EVERYWHERE[2]], SIZE, (job, trial) =>
      run(context, 'live', n.toJSON(job.field), { ...trial, size: SIZE }),
    ),
  )

  slowTest('a table that is too long for the uniforms', async (context) => {
    const octaves = (source) => n.fbm(source, { octaves: 24, lacunarity: 1.01, persistence: 1 })
    const [field, bounds] = [octaves(octaves(n.simplex())), [0, 0, 4, 4]]
    const data = await run(context, 'live', n.toJSON(field), { bounds, size: 8 })
    expectParity(planJob(field, { width: 8, bounds }), data)
  })
})

test('a canvas shows a colour, with y0 at the top', async (context) => {
  const field = n.colorRamp(land, {
    stops: [
      [-0.5, '#20408080'],
      [0.5, '#ffc000'],
    ],
  })
  const [pixels, sample] = [await run(context, 'drawOnCanvas', n.toJSON(field)), n.sampler(field)]
  const errors = pixels.map((byte, place) => {
    const [i, j] = [(place >> 2) % 32, place >> 7]
    return Math.abs(byte - 255 * sample(i / 8, j / 8)[place % 4])
  })
  // The canvas holds colours premultiplied, so half an alpha doubles their rounding.
  expect(Math.max(...errors)).toBeLessThan(2)
})

test('it needs neither regl nor eval', async (context) => {
  const options = { width: 301, height: 203 }
  const { data, min, max, violations } = await run(context, 'bake', n.toJSON(land), options)
  expectParity(planJob(land, options), data)
  expect([min, max, violations]).toEqual([Math.min(...data), Math.max(...data), []])
  expect(script).not.toContain('(regl)')
})

test('fading needs no eval, even where an average follows a param', async (context) => {
  const field = n.ridged(n.simplex(), { gain: n.param('gain', 2) })
  const { violations } = await run(context, 'bake', n.toJSON(field), { width: 8 })
  expect(violations).toEqual([])
})

test('a volume has the values of its points', async (context) => {
  const options = {
    width: 9,
    height: 7,
    layers: 5,
    bounds: [1e6, 0, 1e6 + 0.9, 0.7],
    zBounds: [2, 3],
  }
  const { data, layers, height } = await run(context, 'bake', n.toJSON(land), options)
  expect([data.length, layers, height]).toEqual([9 * 7 * 5, 5, 7])
  const sample = n.sampler(land)
  for (const [index, value] of data.entries()) {
    const point = [
      1e6 + (index % 9) / 10,
      (Math.floor(index / 9) % 7) / 10,
      2 + Math.floor(index / 63) / 5,
    ]
    expect(value).toBeCloseTo(sample(...point), 5)
  }
})

test('a sample of a volume that is not finite is placed', async (context) => {
  const field = n.divide(1, n.subtract(n.component(n.position(), { axis: 'z' }), 2))
  const baking = run(context, 'bake', n.toJSON(field), { width: 4, layers: 4 })
  await expect(baking).rejects.toThrow('at (0, 0) in layer 2')
})

test.for([
  ['a map', land, {}, 'r32float'],
  ['a map with close anchors', land, { bounds: [0, 0, 900, 700] }, 'r32float'],
  ['a volume', land, { layers: 3 }, 'r32float'],
  ['a vector', n.vector(land, n.simplex()), {}, 'rg32float'],
  ['three channels', n.vector(land, n.simplex(), 1), { layers: 2 }, 'rgba32float'],
])(
  '%s fills a buffer and a texture with what a bake gives',
  async ([, field, more, format], context) => {
    const options = { width: 37, height: 11, ...more }
    const { baked, inBuffer, inTexture } = await run(
      context,
      'fillEachWay',
      n.toJSON(field),
      options,
      format,
    )
    expect(new Set(baked).size).toBeGreaterThan(300)
    expect(inBuffer).toEqual([...baked, 0])
    expect(
      format === 'rgba32float' ? inTexture.filter((_, place) => place % 4 < 3) : inTexture,
    ).toEqual(baked)
  },
)

test('changing params compiles nothing', async (context) =>
  expect(await run(context, 'changeParams')).toEqual({ made: 0, pictures: 20 }))

test('the old picture stays until a changed graph has compiled', async (context) => {
  const { steps, isPreparedDrawn } = await run(context, 'changeGraph')
  const [first, meanwhile, unasked, last] = steps
  expect([first[0], meanwhile[0], last[0], isPreparedDrawn]).toEqual([true, false, true, true])
  expect([meanwhile[1], unasked[1]]).toEqual([first[1], last[1]])
  expect(last[1]).not.toEqual(first[1])
})

slowTest.for(['its own', "the user's"])(
  'when %s device is lost, another comes, and the work goes on',
  async (whose, context) => {
    const { before, after, sums, ...rest } = await run(context, 'loseDevice', whose !== 'its own')
    expect(new Set(before).size).toBeGreaterThan(50)
    expect([after, sums[0]]).toEqual([before, sums[1]])
    expect(rest).toEqual({
      drawnWhileLost: false,
      isNew: true,
      refusal: expect.stringContaining('lost with its device'),
    })
  },
)

test('two renderers take turns at one canvas', async (context) =>
  expect(await run(context, 'shareCanvas')).toEqual([51, 102]))

test("the user's texture gets each graph at once, and the same bytes in an sRGB format", async (context) =>
  expect(await run(context, 'drawOnceEach')).toEqual([
    [2],
    [51, 102, 204, 153],
    [51, 102, 204, 153],
  ]))

test('params are read when a bake is asked for', async (context) =>
  expect(await run(context, 'reuseParams')).toEqual([1, 2]))

test('each mistake is named', async (context) =>
  expect(await run(context, 'mistakes')).toEqual(
    [
      'needs a canvas or a GPUDevice, not "#canvas"',
      'not a Promise',
      'another kind of context',
      'The canvas is 99999×1',
      'has no canvas',
      'with the usage RENDER_ATTACHMENT',
      'a buffer of 64 bytes',
      'a texture of r32float',
      'This device refused the work',
      'needs a GPUBuffer or a GPUTexture',
      'was disposed',
    ].map((words) => expect.stringContaining(words)),
  ))

test("a renderer's bake has notes, named outputs, volumes and the same errors as any other", async (context) => {
  const { answers, volumes } = await run(context, 'answersOfRenderer')
  expectAnswers(answers)
  for (const data of volumes) expectSteepMiddle(data)
})

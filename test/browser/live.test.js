import { fbm, multiply, param, sampler, scaleBias, simplex, toJSON, vector } from 'noiseloom'
import { describe, expect, test } from 'vitest'
import { planJob } from '#src/bake/plan/map.ts'
import { expectParity } from '../support/cases.js'
import { workplace } from '../support/command.js'
import { slowTest } from '../support/scope.js'
import { sharedPage } from '../support/tools.js'

const page = sharedPage(new URL('live.page.js', import.meta.url))
const land = (seed) => fbm(simplex({ seed }), { octaves: 3 })

async function run(context, ...args) {
  const { call, problems } = await page(context)
  const result = await call(...args)
  expect(problems.splice(0)).toEqual([])
  return result
}

/** A canvas of 32×32 over the default bounds, with y0 at the top, holds the nearest bytes. */
function expectPicture(pixels, channel) {
  const sample = sampler(land(5))
  const errors = Array.from({ length: 1024 }, (_, place) => {
    const wanted = 127.5 * (1 + sample((place % 32) / 8, Math.floor(place / 32) / 8))
    return Math.abs(pixels[4 * place + channel] - wanted)
  })
  expect(Math.max(...errors)).toBeLessThan(0.7)
}

describe.each(['webgl2', 'webgl'])('on %s', (type) => {
  test('a field is drawn in colour', async (context) => {
    expectPicture(await run(context, 'drawOnCanvas', type), 2)
  })

  slowTest('300 frames of changing params make nothing new', async (context) => {
    expect(await run(context, 'changeParams', type)).toEqual({ made: 0, pictures: 301 })
  })

  test("the user's state neither changes nor spoils the picture", async (context) => {
    const { changed, compared, pixels, data, error } = await run(context, 'keepState', type)
    expect([changed, error]).toEqual([[], 0])
    expect(compared).toBeGreaterThan(30)
    expectPicture(pixels, 0)
    expectParity(planJob(land(0), { width: 33, bounds: [0, 0, 9000, 9000] }), data)
  })
})

test("a field is drawn into a plain regl's framebuffer, for its own scene", async (context) => {
  expectPicture(await run(context, 'intoReglScene'), 0)
})

slowTest('100 renderers leak nothing', async (context) => {
  const { made, ...rest } = await run(context, 'createAndDispose')
  expect(made).toBeGreaterThan(500)
  expect(rest).toEqual({ alive: 0, isLost: false })
})

test('a renderer without a canvas draws only on targets', async (context) => {
  expect(await run(context, 'drawWithoutCanvas')).toEqual({
    onTarget: true,
    withoutTarget: expect.stringMatching(/^InputError: .* no canvas. Give draw a target/),
  })
})

slowTest(
  'a restored context shows the same frame unasked, and a bake carries on',
  async (context) => {
    const { before, after, drawnWhileLost, bakes } = await run(context, 'loseContext')
    expect(new Set(before[1]).size).toBeGreaterThan(50)
    expect([after, drawnWhileLost, bakes[1]]).toEqual([before, false, bakes[0]])
  },
)

test('the old picture stays until a changed graph has compiled', async (context) => {
  const { steps, waited } = await run(context, 'changeGraph')
  const [first, meanwhile, unasked, last] = steps
  expect([first[0], meanwhile[0], last[0], waited]).toEqual([true, false, true, false])
  expect(meanwhile[1]).toEqual(first[1])
  expect(last[1]).not.toEqual(first[1])
  expect(unasked[1]).toEqual(last[1])
})

test.for([1, 1e-30, -3e30])(
  'without float targets, bytes carry floats of size %d',
  async (size, context) => {
    const field = multiply(scaleBias(land(0), { bias: 0.1 }), size)
    for (const lies of [false, true]) {
      const { data, error } = await run(context, 'bakeWithoutFloats', toJSON(field), lies)
      expect(error).toBe(0)
      expectParity(planJob(field, { width: 37 }), data)
    }
  },
)

test('bytes carry the components of a vector too', async (context) => {
  const parts = [land(1), land(2), land(3)]
  const { data } = await run(context, 'bakeWithoutFloats', toJSON(vector(...parts)), false)
  for (const [channel, part] of parts.entries())
    expectParity(
      planJob(part, { width: 37 }),
      data.filter((_, place) => place % 3 === channel),
    )
})

slowTest.for(['glsl300', 'glsl100'])(
  '%s snippets share a shader, whatever their names',
  async (target, context) => {
    const names = [
      'input',
      '2 fast',
      'a */ b',
      'gl_x__y',
      '山',
      'sin',
      'Größe',
      'main',
      'x\n#error',
      'time',
    ]
    const [drawn, expected] = await run(context, 'twoSnippets', names, target)
    expect(drawn).toBeCloseTo(expected, 4)
  },
)

slowTest("the command's regl module draws as it is", async (context) => {
  const graph = toJSON(fbm(simplex({ seed: param('seed') }), { octaves: 3 }))
  const { stdout } = await workplace({ 'a.json': graph }).run(
    'export a.json --target regl --uniforms',
  )
  expectPicture(await run(context, 'drawModule', stdout), 0)
})

slowTest('three.js displaces vertices through onBeforeCompile', async (context) => {
  for (const [drawn, expected] of await run(context, 'displaceInThree'))
    expect(drawn).toBeCloseTo(expected, 5)
})

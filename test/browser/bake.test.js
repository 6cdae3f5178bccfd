import { createRequire } from 'node:module'
import { decode } from 'fast-png'
import glslify from 'glslify'
import {
  at,
  component,
  fbm,
  glslNoise,
  position,
  sampler,
  simplex,
  toJSON,
  vector,
} from 'noiseloom'
import { expect, test } from 'vitest'
import { planJob } from '#src/bake/plan/map.ts'
import { expectParity } from '../support/cases.js'
import { expectAnswers, expectSteepMiddle } from '../support/expect-answers.js'
import { bundle, openBrowser, openPage } from '../support/page.js'
import { slowTest } from '../support/scope.js'
import { shared } from '../support/tools.js'

const browser = shared(openBrowser)
const script = await bundle(new URL('bake.page.js', import.meta.url))
const field = fbm(simplex())

test('a page bakes, with progress and true extremes', async (context) => {
  const { call, problems } = await openPage(await browser(context), script)
  const options = { width: 301, height: 203 }
  const { data, min, max, steps } = await call('bake', toJSON(field), options)
  expectParity(planJob(field, options), data)
  expect([min, max, steps.at(-1)]).toEqual([Math.min(...data), Math.max(...data), 1])
  expect(problems).toEqual([])
})

test('a bake can be aborted, and the renderer goes on', async (context) => {
  const { call } = await openPage(await browser(context), script)
  const { outcome, max } = await call('abortThenBake')
  expect(outcome).toBe('AbortError')
  expect(max).toBeCloseTo(sampler(field)(0, 0), 5)
})

test('sampler gives the same bits where eval is forbidden', async (context) => {
  const headers = { 'content-security-policy': "script-src 'self'" }
  const { page } = await openPage(await browser(context), script, headers)
  const expected = { value: sampler(field)(0.3, 1.7), mayEval: false }
  expect(await page.evaluate(() => globalThis.app.onLoad)).toEqual(expected)
})

test.for([
  ["'wasm-unsafe-eval'", true],
  ['', false],
])(
  'with a policy of %j, a page writes a PNG, compressed if it can be',
  async ([allowed, isSmall], context) => {
    const headers = { 'content-security-policy': `script-src 'self' ${allowed}` }
    const { page } = await openPage(await browser(context), script, headers)
    const file = Uint8Array.from(await page.evaluate(() => globalThis.app.ramp))
    expect([...decode(file, { checkCrc: true }).data]).toEqual([...Array(64 ** 2).keys()])
    expect(file.length < 64 ** 2).toBe(isSmall)
  },
)

slowTest('a policy that forbids eval or WebAssembly is named, with the remedy', async (context) => {
  const headers = { 'content-security-policy': "script-src 'self'" }
  const { call } = await openPage(await browser(context), script, headers)
  const [drawn, baked] = await call('bakeEachWay', 8)
  expect(drawn).toMatch(/^Error: regl needs eval. Allow 'unsafe-eval'/)
  expect(baked).toMatch(/^Error: WebAssembly .* Allow 'wasm-unsafe-eval'/)
})

slowTest.for(['', "; require-trusted-types-for 'script'"])(
  'where workers are refused, a large bake runs on the page%s',
  async (more, context) => {
    const headers = { 'content-security-policy': `script-src 'self' 'wasm-unsafe-eval'${more}` }
    const { call } = await openPage(await browser(context), script, headers)
    const [, withWorkers, without] = await call('bakeEachWay', 2048)
    expect(withWorkers).toBe(without)
    expect(without).toBeGreaterThan(0.5)
  },
)

slowTest('glslNoise gives what the package gives in a plain shader', async (context) => {
  const { call } = await openPage(await browser(context), script)
  const [x, y] = ['x', 'y'].map((axis) => component(position(), { axis }))
  for (const [variant, name] of Object.entries({
    classic: 'cnoise',
    simplex: 'snoise',
    periodic: 'pnoise',
  })) {
    for (const rest of [[], [0.31], [0.31, 1.73]]) {
      const size = 2 + rest.length
      const library = glslify.file(
        createRequire(import.meta.url).resolve(`glsl-noise/${variant}/${size}d.glsl`),
      )
      const expression = `${name}(vec${size}(${['p', ...rest]})${variant === 'periodic' ? `, vec${size}(4)` : ''})`
      const ours = at(glslNoise({ variant }), vector(x, y, ...rest))
      const job = planJob(ours, { width: 64, bounds: [0, 0, 64 * 0.1173, 64 * 0.1173] })
      expectParity(job, await call('drawPlain', library, expression, 64, 0.1173), expression)
    }
  }
})

test("a renderer's bake has notes, named outputs, volumes and the same errors as any other", async (context) => {
  const { answers, volumes } = await (await openPage(await browser(context), script)).call(
    'answersOfRenderer',
  )
  expectAnswers(answers)
  for (const data of volumes) expectSteepMiddle(data)
})

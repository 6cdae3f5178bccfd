import { PassThrough } from 'node:stream'
import { buffer } from 'node:stream/consumers'
import { fbm, simplex } from 'noiseloom'
import { bake } from 'noiseloom/node'
import { expect, test } from 'vitest'
import { planJob } from '#src/bake/plan/map.ts'
import { flagSets } from '#src/platform/browser/drivers.ts'
import { usualPlaces } from '#src/platform/browser/find.ts'
import { servePage } from '#src/platform/browser/server.ts'
import { expectParity } from '../support/cases.js'
import { workplace } from '../support/command.js'
import { firstDifference } from '../support/tools.js'

const field = fbm(simplex(), { octaves: 2 })
const options = { width: 403, height: 401, engine: 'cpu' }

test('an array and a stream get the same samples, with progress', async () => {
  const steps = []
  const { data, min, max } = await bake(field, {
    ...options,
    onProgress: (done) => steps.push(done),
  })
  expectParity(planJob(field, { width: 403, height: 401 }), data)
  expect([min, max]).toEqual([data.toSorted()[0], data.toSorted().at(-1)])
  expect(steps).toEqual(steps.toSorted())
  expect(steps.at(-1)).toBe(1)

  const output = new PassThrough()
  const bytes = buffer(output)
  await bake(field, { ...options, output, format: 'f32' })
  output.end()
  expect(
    firstDifference(data, new Float32Array(Uint8Array.from(await bytes).buffer)),
  ).toBeUndefined()
})

test("the caller's array is filled, if it is the right size", async () => {
  const data = new Float32Array(16)
  expect((await bake(field, { width: 4, engine: 'cpu', data })).data).toBe(data)
  await expect(bake(field, { width: 5, data })).rejects.toThrow(/of 25 numbers/)
})

test('an aborted bake leaves no file', async () => {
  const { path, files } = workplace()
  const stop = new AbortController()
  const baking = bake(field, {
    ...options,
    output: path('a.png'),
    signal: stop.signal,
    onProgress: () => stop.abort(),
  })
  await expect(baking).rejects.toMatchObject({ name: 'AbortError' })
  expect(files()).toEqual([])
})

test('the page is served on loopback, and only with its token', async () => {
  const { url, close } = await servePage()
  const statuses = await Promise.all(
    [url, new URL('/', url), new URL('/worker.js', url)].map(
      async (to) => (await fetch(to)).status,
    ),
  )
  close()
  expect(url).toMatch(/^http:\/\/127.0.0.1:\d+\/[\da-f]{48}\/$/)
  expect(statuses).toEqual([200, 404, 404])
})

test('browsers are looked for where each system keeps them, and SwiftShader comes last', () => {
  expect(usualPlaces('darwin', {})).toContain('/Applications/Chromium.app/Contents/MacOS/Chromium')
  expect(usualPlaces('win32', { PROGRAMFILES: 'C:\\Apps' })).toContain(
    'C:\\Apps\\Microsoft\\Edge\\Application\\msedge.exe',
  )
  expect(flagSets().at(-1).driver).toBe('swiftshader')
})

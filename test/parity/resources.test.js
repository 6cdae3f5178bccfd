/** Images and lists are inputs of a program, on every engine. */
import * as n from 'noiseloom'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { planJob } from '#src/bake/plan/map.ts'
import { MAX_COPIED_NUMBERS } from '#src/compiler/resource.ts'
import { packJob } from '#src/engines/packed-job.ts'
import { expectParity } from '../support/cases.js'
import { slowTest } from '../support/scope.js'
import { collect, GPUS, sharedEngine, sharedPage } from '../support/tools.js'
import { fortyTables, ripples } from './resources.js'

const LARGE = Math.sqrt(MAX_COPIED_NUMBERS) + 3

describe.each([...GPUS, 'cpu'])('%s', (driver) => {
  const engine = sharedEngine(driver)
  const bake = async (context, job) => collect((await engine(context)).bands(job), job.grid)

  slowTest('forty images and lists fit in one program', async (context) => {
    const job = planJob(fortyTables(), { width: 48, bounds: [0.01, 0.02, 1, 1] })
    expectParity(job, await bake(context, job))
  })

  const kindTest = driver === 'cpu' ? test : slowTest
  kindTest.for(['Uint8Array', 'Uint16Array', 'Float32Array', 'Float64Array'])(
    'an image that is too large to copy is read where it lies: %s',
    async (kind, context) => {
      const pixels = ripples(LARGE, globalThis[kind])
      const bounds = [0, 0, LARGE, LARGE]
      const field = n.heightmap({ pixels, bounds, interpolation: 'nearest' })
      const corner = [LARGE - 32, LARGE - 32, LARGE, LARGE]
      const data = await bake(context, planJob(field, { width: 32, bounds: corner }))
      const full = { Uint8Array: 255, Uint16Array: 65535 }[kind] ?? 1
      for (const [index, value] of data.entries()) {
        const [x, y] = [index % 32, index >> 5].map((at) => LARGE - 32 + at)
        expect(value).toBeCloseTo(pixels.data[y * LARGE + x] / full, 6)
      }
    },
  )
})

test('threads share a large image, at four bytes a height', () => {
  const field = n.heightmap({ pixels: ripples(LARGE, Float32Array) })
  const [first, second] = [0, 1].map(() => packJob(planJob(field, { width: 4 })))
  const { buffer } = first.images[0].data
  expect(buffer).toBeInstanceOf(SharedArrayBuffer)
  expect(buffer).toBe(second.images[0].data.buffer)
  expect(buffer.byteLength / LARGE ** 2).toBeLessThan(4.1)
  expect(JSON.stringify(first.graph).length).toBeLessThan(1000)
})

test.for([20, LARGE])('another image of %i² compiles no WebAssembly', async (side) => {
  const modules = vi.spyOn(WebAssembly, 'compile')
  const baker = n.createBaker({ threads: 0 })
  onTestFinished(() => {
    modules.mockRestore()
    baker.dispose()
  })
  const bake = (turn) =>
    baker.bake(n.heightmap({ pixels: ripples(side + 1, Float32Array, turn) }), { width: 16 })
  const first = await bake(0)
  expect(modules).toHaveBeenCalled()
  modules.mockClear()
  expect((await bake(1)).data).not.toEqual(first.data)
  expect(modules).not.toHaveBeenCalled()
})

describe.each(['webgl2', 'webgl'])('in a page with %s', (version) => {
  const page = sharedPage(new URL('resources.page.js', import.meta.url))

  slowTest('forty images and lists take few samplers', async (context) => {
    const options = { width: 48, bounds: [0.01, 0.02, 1, 1] }
    const { data, samplers } = await (await page(context)).call('bakeForty', version, options)
    expectParity(planJob(fortyTables(), options), data)
    expect(samplers).toBeGreaterThan(0)
    expect(samplers).toBeLessThanOrEqual(2)
  })

  slowTest('another image links no shader', async (context) => {
    const [first, second] = await (await page(context)).call('swapImage', version)
    expect(first.links).toBeGreaterThan(0)
    expect(second.links).toBe(0)
    expect(second.data).not.toEqual(first.data)
  })
})
